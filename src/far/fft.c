#include "far/fft.h"

#include "far/fft_size.h"
#include "support/error.h"
#include "support/host.h"
#include "support/memory.h"

#include <dlfcn.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { PLANNER_BYTES = 1 << 20 };

/* FFTW's own lock covers only making and destroying plans; this one covers the rest, among us. */
static pthread_mutex_t planner_lock = PTHREAD_MUTEX_INITIALIZER;

#ifdef HAVE_FFTW_SET_PLANNER_HOOKS
/* FFTW exports this for its threads libraries, but leaves it out of fftw3.h. */
void fftw_set_planner_hooks(void (*before)(void), void (*after)(void));

static pthread_mutex_t hook_lock = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local bool holds_hook_lock; /* not if its planning began before we were loaded */

static void before_planning(void)
{
    pthread_mutex_lock(&hook_lock);
    holds_hook_lock = true;
}

static void after_planning(void)
{
    if (holds_hook_lock)
        pthread_mutex_unlock(&hook_lock);
    holds_hook_lock = false;
}

/* If the host links libfftw3_omp, the name leads to that library's function, which is empty. FFTW's
 * own lock is kept wherever it works, since the host's threads may be waiting on it already. */
static void supply_a_missing_lock(void)
{
    Dl_info owner;
    if (dladdr((void *)fftw_make_planner_thread_safe, &owner) &&
        strstr(owner.dli_fname, "fftw3_threads"))
        return;
    fftw_set_planner_hooks(before_planning, after_planning);
    (void)pthread_atfork(before_planning, after_planning, after_planning);
}
#endif

void se2p_fft_hold_planner(void)
{
    pthread_mutex_lock(&planner_lock);
}

void se2p_fft_free_planner(void)
{
    pthread_mutex_unlock(&planner_lock);
}

/* At load time, because the switch itself is not safe while another thread is planning. FFTW keeps
 * pointers to the lock's functions for good, and a child must not inherit a lock that is held. */
__attribute__((constructor)) static void lock_the_shared_planner(void)
{
    se2p_stay_loaded();
    fftw_make_planner_thread_safe();
#ifdef HAVE_FFTW_SET_PLANNER_HOOKS
    supply_a_missing_lock();
#endif
    (void)pthread_atfork(se2p_fft_hold_planner, se2p_fft_free_planner, se2p_fft_free_planner);
}

/* One loop of a plan, from its strides in the work array and among the modes. */
static fftw_iodim64 loop(int sign, size_t count, size_t in_work, size_t in_modes)
{
    const bool forward = sign == FFTW_FORWARD;
    return (fftw_iodim64){(ptrdiff_t)count, (ptrdiff_t)(forward ? in_work : in_modes),
                          (ptrdiff_t)(forward ? in_modes : in_work)};
}

static fftw_plan plan_lines(const se2p_fft *fft, int sign, bool measure, se2p_complex *work,
                            se2p_complex *modes)
{
    const bool forward = sign == FFTW_FORWARD;
    const size_t batch = SE2P_COLUMN_BATCH, part = batch * fft->rest, pitch = fft->shape.pitch;
    const fftw_iodim64 along = loop(sign, fft->rest, batch, pitch ? fft->radix : batch);
    const fftw_iodim64 across[] = {loop(sign, fft->radix, part, pitch ? 1 : part),
                                   loop(sign, batch, 1, pitch ? pitch : 1)};
    return fftw_plan_guru64_dft(1, &along, 2, across, (fftw_complex *)(forward ? work : modes),
                                (fftw_complex *)(forward ? modes : work), sign,
                                (measure ? FFTW_MEASURE : FFTW_ESTIMATE) | FFTW_DESTROY_INPUT);
}

static void tabulate_roots(se2p_complex *roots, size_t length)
{
    for (size_t k = 0; 2 * k <= length; k++) {
        const long double angle = 2 * acosl(-1) * (long double)k / (long double)length;
        const double c = (double)cosl(angle), s = (double)sinl(angle);
        roots[k > 0 ? length - k : 0] = (se2p_complex){c, s};
        roots[k] = (se2p_complex){c, -s};
    }
}

se2p_status se2p_fft_plan(se2p_fft *fft, se2p_fft_shape shape, const se2p_fft_settings *settings,
                          se2p_complex *work, se2p_complex *modes)
{
    if (fft->forward && memcmp(&fft->shape, &shape, sizeof shape) == 0)
        return SE2P_OK;
    se2p_fft_release(fft);
    SE2P_TRY(se2p_buffer_reserve(&fft->roots, shape.length, sizeof(se2p_complex)));
    tabulate_roots(fft->roots.data, shape.length);
    fft->radix = (size_t)se2p_fft_radix((double)shape.length);
    fft->rest = shape.length / fft->radix;
    /* FFTW aborts if it cannot allocate, so first see that its tables will fit. */
    void *volatile room = malloc(PLANNER_BYTES + 64 * shape.length);
    if (!room)
        return SE2P_FAIL(SE2P_ERROR_MEMORY, "out of memory: FFTW has no room for its tables");
    free(room);
    pthread_mutex_lock(&planner_lock);
    /* Our threads each run small transforms, which FFTW's threads only slow down. But the thread
     * count is global, and FFTW rewrites it while it plans, so it is ours to change only if nobody
     * else is planning. */
    const int host_threads = settings->exclusive ? fftw_planner_nthreads() : 1;
    if (host_threads > 1)
        fftw_plan_with_nthreads(1);
    fft->shape = shape;
    fft->forward = plan_lines(fft, FFTW_FORWARD, settings->measure, work, modes);
    fft->backward = plan_lines(fft, FFTW_BACKWARD, settings->measure, work, modes);
    if (host_threads > 1)
        fftw_plan_with_nthreads(host_threads);
    pthread_mutex_unlock(&planner_lock);
    if (fft->forward && fft->backward)
        return SE2P_OK;
    se2p_fft_release(fft);
    return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED, "FFTW cannot plan a transform of length %zu",
                     shape.length);
}

void se2p_fft_release(se2p_fft *fft)
{
    if (fft->forward || fft->backward) {
        pthread_mutex_lock(&planner_lock);
        fftw_destroy_plan(fft->forward);
        fftw_destroy_plan(fft->backward);
        pthread_mutex_unlock(&planner_lock);
    }
    se2p_buffer_release(&fft->roots);
    *fft = (se2p_fft){0};
}
