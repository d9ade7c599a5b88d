package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/coterie-graph/coterie/internal/job"
	"github.com/coterie-graph/coterie/internal/pipe"
	"github.com/coterie-graph/coterie/internal/progress"
	"github.com/coterie-graph/coterie/internal/usage"
)

const localEngine = "local"

func engineFlags() []cli.Flag {
	const category = "Engine"
	return []cli.Flag{
		&cli.StringFlag{Name: "engine", Category: category, Value: localEngine, Usage: "`ENGINE` to run on: local (in memory), pipe or hadoop"},
		&cli.IntFlag{Name: "threads", Category: category, Usage: "use `N` cores of this machine", DefaultText: "all"},
		&cli.IntFlag{Name: "mappers", Category: category, Usage: "run exactly `N` map tasks in each job", DefaultText: "by the size of the data"},
		&cli.IntFlag{Name: "reducers", Category: category, Usage: "run exactly `N` reduce tasks in each job", DefaultText: "2, or more for a large graph"},
		&cli.IntFlag{Name: "task-edges", Category: category, Value: 10_000_000, Usage: "let one task hold at most `N` edges in memory"},
		&cli.StringFlag{Name: "stage-dir", Category: category, Usage: "`DIR` of the mapper and reducer binaries", DefaultText: "beside coterie"},
		&cli.StringFlag{Name: "work-dir", Category: category, Usage: "make the run's work folder in `DIR`", DefaultText: "the temporary folder"},
		&cli.BoolFlag{Name: "keep", Category: category, Usage: "keep the files of every job"},
		&cli.BoolFlag{Name: "resume", Category: category, Usage: "continue an unfinished run after its last finished job"},
	}
}

// openEngine returns the engine of jobs that --engine names.
func openEngine(c *cli.Context, _ *progress.Log) (job.Engine, error) {
	stages, err := stageDir(c)
	if err != nil {
		return nil, err
	}
	if name := c.String("engine"); name != "pipe" {
		return nil, usage.Errorf("--engine is %q; choose local, pipe or hadoop", name)
	}
	root := c.String("work-dir")
	if root == "" {
		root = filepath.Join(os.TempDir(), fmt.Sprintf("coterie-%d", os.Getuid()))
		if err := os.MkdirAll(root, 0o700); err != nil {
			return nil, err
		}
	}
	return pipe.New(root, stages)
}

func stageDir(c *cli.Context) (job.StageDir, error) {
	if c.IsSet("stage-dir") {
		return job.StageDir(c.String("stage-dir")), nil
	}
	self, err := os.Executable()
	if err == nil {
		self, err = filepath.EvalSymlinks(self)
	}
	return job.StageDir(filepath.Dir(self)), err
}
