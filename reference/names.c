/* The names of the kernels and the outputs. */
#include "reference/check.h"

#include <string.h>

typedef struct {
    const char *noun, *choices;
    int count; /* of the names that are read */
    const char *name[REFERENCE_OUTPUT_KINDS];
} vocabulary;

static const vocabulary KERNELS = {"kernel",
                                   "stokeslet, rotlet, stresslet or rpy",
                                   REFERENCE_KERNEL_KINDS,
                                   {"stokeslet", "rotlet", "stresslet", "rpy"}};
static const vocabulary OUTPUTS = {"output",
                                   "velocity, pressure, gradient or vorticity",
                                   REFERENCE_OUTPUTS,
                                   {"velocity", "pressure", "gradient", "vorticity", "spin"}};

static se2p_status find(const vocabulary *words, const char *text, size_t length, int *index)
{
    for (*index = 0; *index < words->count; ++*index)
        if (strlen(words->name[*index]) == length && memcmp(words->name[*index], text, length) == 0)
            return SE2P_OK;
    return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "there is no %s \"%.*s\"; use %s", words->noun,
                          (int)length, text, words->choices);
}

/* Reads distinct names with commas between them. */
static se2p_status read_list(const vocabulary *words, const char *text, int *count, int *list)
{
    unsigned seen = 0;
    for (*count = 0;; text++) {
        const size_t length = strcspn(text, ",");
        int index = 0;
        REFERENCE_TRY(find(words, text, length, &index));
        if (seen >> index & 1)
            return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "the %s %s is named twice", words->noun,
                                  words->name[index]);
        seen |= 1U << index;
        list[(*count)++] = index;
        text += length;
        if (*text == '\0')
            return SE2P_OK;
    }
}

se2p_status reference_kernel_from_name(const char *name, reference_kernel *kernel)
{
    if (!name || !kernel)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "the kernel or its name is null");
    int index = 0;
    REFERENCE_TRY(find(&KERNELS, name, strlen(name), &index));
    *kernel = (reference_kernel)index;
    return SE2P_OK;
}

se2p_status reference_kernels_from_text(const char *text, reference_kernels *kernels)
{
    if (!text || !kernels)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "the kernels or their names are null");
    int count = 0, list[REFERENCE_KERNEL_KINDS];
    REFERENCE_TRY(read_list(&KERNELS, text, &count, list));
    for (int k = 0; k < count; k++)
        REFERENCE_TRY(reference_check_mixing((reference_kernel)list[k], count));
    *kernels = (reference_kernels){.count = count};
    for (int k = 0; k < count; k++)
        kernels->kernel[k] = (reference_kernel)list[k];
    return SE2P_OK;
}

se2p_status reference_outputs_from_text(const char *text, unsigned *outputs)
{
    if (!text || !outputs)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "the outputs or their names are null");
    int count = 0, list[REFERENCE_OUTPUTS];
    REFERENCE_TRY(read_list(&OUTPUTS, text, &count, list));
    *outputs = 0;
    for (int i = 0; i < count; i++)
        *outputs |= 1U << list[i];
    return SE2P_OK;
}

const char *reference_kernel_name(reference_kernel kernel)
{
    return (unsigned)kernel < REFERENCE_KERNEL_KINDS ? KERNELS.name[kernel] : NULL;
}

const char *reference_output_name(reference_output output)
{
    return (unsigned)output < REFERENCE_OUTPUT_KINDS ? OUTPUTS.name[output] : NULL;
}
