/* The description of a flag, and the flags that stand for the library's options. */
#ifndef SE2P_CLI_FLAGS_H
#define SE2P_CLI_FLAGS_H

/* An array of flags ends with {0}. The flag "output" is also -o. */
typedef struct {
    const char *name;        /* without the leading dashes */
    const char *placeholder; /* for the value, in --help; null for a switch */
    const char *help;
} cli_flag;

/* The flag for one of the library's options. One that is not described here still works. */
cli_flag cli_describe_option(const char *option);

/* --wall, --ceiling, --flux, --skew, --target-radius and --rotation. */
extern const cli_flag cli_setup_flags[];

/* The entries of three of them, for the commands that take these without the library's others. */
#define CLI_KERNEL_FLAG                                                                            \
    {                                                                                              \
        "kernel", "stokeslet|rotlet|stresslet|rpy",                                                \
            "the kind of source (default stokeslet); all but rpy may be joined by commas"          \
    }
#define CLI_RADIUS_FLAG                                                                            \
    {                                                                                              \
        "radius", "A", "rpy: the radius of all sources (default: a column of the file)"            \
    }
#define CLI_OUTPUTS_FLAG                                                                           \
    {                                                                                              \
        "outputs", "velocity|pressure|gradient|vorticity",                                         \
            "what to compute, or several with commas between them (default velocity)"              \
    }

#endif
