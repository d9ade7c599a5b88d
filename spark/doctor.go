package spark

import (
	"context"
	"errors"
	"fmt"
	"path"
	"runtime"
	"time"

	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/base/prose"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/mr/remote"
	"github.com/coterie-graph/coterie/internal/store"
)

// Examine checks all that the engine needs, ending with one tiny job, and tells each finding as it comes.
func Examine(ctx context.Context, options Options, log *progress.Log, tell func(remote.Finding)) error {
	e := &Engine{checked: map[string]bool{}, log: log}
	check := remote.Checker(ctx, tell)
	stages := check("stage binaries", true, func() (string, error) { return checkStages(options) })
	found := check(launcher, true, func() (string, error) {
		program, _, err := findLauncher(ctx)
		return program, err
	})
	started := check("application", found, patiently(ctx, func(ctx context.Context) (string, error) {
		if err := e.start(ctx, options); err != nil {
			return "", err
		}
		return fmt.Sprintf("Spark %s on %s", e.app.about.Version, e.app.about.Master), nil
	}))
	shared := check("work folder", started, patiently(ctx, func(ctx context.Context) (string, error) {
		if err := e.settle(ctx, options); err != nil {
			return "", err
		}
		return fmt.Sprintf("%s can read and write %s", prose.Count(len(e.executors), "executor"), e.Store().Locate("")), nil
	}))
	check("a tiny job", stages && shared, patiently(ctx, e.tinyJob))
	return errors.Join(ctx.Err(), e.Close())
}

func patiently(ctx context.Context, run func(context.Context) (string, error)) func() (string, error) {
	return func() (string, error) {
		// The work folder's connection lives on in this context, so it ends only if the check does not.
		ctx, cancel := context.WithCancel(ctx)
		timer := time.AfterFunc(remote.Patience, cancel)
		detail, err := run(ctx)
		if !timer.Stop() {
			err = fmt.Errorf("nothing came of it in %v; check that a worker is up, and that the cluster has room for an executor", remote.Patience)
		}
		return detail, err
	}
}

func checkStages(options Options) (string, error) {
	detail, _, err := remote.CheckStages(options.Stages)
	if err == nil || runtime.GOOS == "linux" {
		return detail, err
	}
	// A local master needs no binaries for Linux.
	_, err = options.LocalStages.Find(job.Identity.Name)
	return fmt.Sprintf("in %s, for this machine only", options.LocalStages), err
}

// tinyJob passes two records through a mapper, the shuffle and two reducers.
func (e *Engine) tinyJob(ctx context.Context) (detail string, err error) {
	folder := store.Aside("doctor")
	defer func() { err = errors.Join(err, e.Store().RemoveAll(folder)) }()
	j := job.Job{
		Name: "doctor", Inputs: []string{path.Join(folder, "input")}, Output: path.Join(folder, "output"),
		Mapper: job.Identity, Reducer: job.Identity, KeyFields: 1, Mappers: 2, Reducers: 2,
	}
	if err := store.WriteBytes(e.Store(), path.Join(j.Inputs[0], "part-00000"), []byte(remote.ProbeText)); err != nil {
		return "", err
	}
	start := time.Now()
	if _, err := e.Run(ctx, j); err != nil {
		return "", err
	}
	copied, err := remote.SortedOutput(e.Store(), j.Output)
	if err != nil {
		return "", err
	}
	if copied != remote.ProbeText {
		return "", fmt.Errorf("the job turned %q into %q", remote.ProbeText, copied)
	}
	return fmt.Sprintf("%s ran it in %.1f s", e.app.about.Application, time.Since(start).Seconds()), nil
}
