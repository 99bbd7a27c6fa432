#include "song_loader.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

void song_loader_release(song_loader *loader) {
    if (loader && atomic_fetch_sub(&loader->holders, 1) == 1) {
        ob_song_free(loader->song);
        free(loader);
    }
}

static void read_song(song_loader *self) {
    self->song = ob_song_read(self->path, self->engine, self->fault, sizeof self->fault);
}

static void *run_thread(void *loader) {
    read_song(loader);
    song_loader_release(loader);
    return NULL;
}

/* It must not inherit the real-time priority of Pd's thread. */
static bool start_thread(song_loader *self) {
    pthread_attr_t manner;
    pthread_t thread;
    if (pthread_attr_init(&manner) != 0) {
        return false;
    }
    pthread_attr_setdetachstate(&manner, PTHREAD_CREATE_DETACHED);
    pthread_attr_setinheritsched(&manner, PTHREAD_EXPLICIT_SCHED);
    pthread_attr_setschedpolicy(&manner, SCHED_OTHER);
    const bool started = pthread_create(&thread, &manner, run_thread, self) == 0;
    pthread_attr_destroy(&manner);
    return started;
}

song_loader *song_loader_start(const char *path, int engine, bool in_background) {
    song_loader *self = calloc(1, sizeof *self);
    if (!self) {
        return NULL;
    }
    snprintf(self->path, sizeof self->path, "%s", path);
    self->engine = engine;
    atomic_init(&self->holders, 2);
    if (!in_background || !start_thread(self)) {
        read_song(self);
        atomic_store(&self->holders, 1);
    }
    return self;
}

bool song_loader_wait(song_loader *loader, double seconds) {
    const double until = sys_getrealtime() + seconds;
    while (atomic_load(&loader->holders) > 1 && sys_getrealtime() < until) {
        nanosleep(&(struct timespec){.tv_nsec = 50000}, NULL);
    }
    return atomic_load(&loader->holders) == 1;
}
