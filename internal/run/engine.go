package run

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/coterie-graph/coterie/hadoop"
	"github.com/coterie-graph/coterie/hadoop/dfs"
	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/mr/dryrun"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/mr/pipe"
	"github.com/coterie-graph/coterie/internal/store/s3"
	"github.com/coterie-graph/coterie/spark"
)

// The engines.
const (
	Local  = "local"
	Pipe   = "pipe"
	Hadoop = "hadoop"
	Spark  = "spark"
)

// Engine says where and how a method runs. Nothing in it but the division into tasks bears on a result.
type Engine struct {
	Name string `name:"Engine" group:"Engine" default:"local" help:"{ENGINE} to run on: local (in memory), pipe, hadoop or spark"`
	// Each thread has scratch space of its own, and no machine has more cores than the maximum.
	Threads   int  `group:"Engine" min:"1" max:"4096" unset:"all" help:"use {N} cores of this machine"`
	Mappers   int  `group:"Engine" min:"1" unset:"by the size of the data" help:"run exactly {N} map tasks in each job"`
	Reducers  int  `group:"Engine" min:"1" unset:"2, or more for a large graph" help:"run exactly {N} reduce tasks in each job"`
	TaskEdges int  `group:"Engine" min:"1" default:"10000000" help:"let one task hold at most {N} edges in memory"`
	Keep      bool `group:"Engine" help:"keep the files of every job"`
	Resume    bool `group:"Engine" help:"continue an unfinished run after its last finished job"`
	Parts     bool `group:"Engine" help:"write the main table of a result folder as a folder of parts, by tasks if the method allows"`
	Cluster
}

// Cluster says where jobs find their programs and keep their files, and how a cluster is to run them.
type Cluster struct {
	StageDir     string   `group:"Engine" unset:"beside coterie" help:"{DIR} of the mapper and reducer binaries"`
	WorkDir      string   `group:"Engine" unset:"the temporary folder, or .coterie in your HDFS home" help:"make the run's work folder in {DIR}"`
	StreamingJar string   `group:"Cluster" unset:"found under HADOOP_HOME" help:"Hadoop's streaming {JAR}"`
	Master       string   `group:"Cluster" unset:"as Spark is set up" help:"the {URL} of Spark's master, such as yarn, spark://HOST:7077 or local[2]"`
	Queue        string   `group:"Cluster" help:"submit the jobs to this YARN {QUEUE}"`
	Properties   []string `group:"Cluster" help:"set the property {KEY=VALUE} for every job"`

	installed string // the folder of stage programs that withStages found
}

// CheckEngineName refuses the name of an engine that there is not.
func CheckEngineName(name string) error {
	if name != Local && name != Pipe && name != Hadoop && name != Spark {
		return usage.Errorf("`Engine` is %q; choose local, pipe, hadoop or spark", name)
	}
	return nil
}

// check refuses an option that the chosen engine would ignore.
func (e Engine) check(dryRun bool) error {
	const needsJobs = "`%s` is about jobs, and the local engine runs none; add `Engine=pipe`, `Engine=hadoop` or `Engine=spark`"
	switch err := cmp.Or(CheckEngineName(e.Name), e.suits(e.Name)); {
	case err != nil:
		return err
	case e.Name == Local && e.Resume:
		return usage.Errorf(needsJobs, "Resume")
	case e.Name == Local && dryRun:
		return usage.Errorf(needsJobs, "DryRun")
	case e.Parts && dryRun:
		return usage.Errorf("`DryRun` writes no result, in parts or whole; leave out `Parts`")
	case e.Resume && dryRun:
		return usage.Errorf("`DryRun` prints a whole run, and cannot resume one; leave out one of the two")
	}
	return nil
}

// suits refuses what the named engine would ignore, or cannot reach.
func (c Cluster) suits(engine string) error {
	const needsCluster = "`%s` is about a cluster; add `Engine=hadoop` or `Engine=spark`"
	_, inHDFS := dfs.Parse(c.WorkDir)
	_, inS3 := s3.Parse(c.WorkDir)
	switch onCluster := engine == Hadoop || engine == Spark; {
	case engine != Hadoop && c.StreamingJar != "":
		return usage.Errorf("`StreamingJar` is about Hadoop; add `Engine=hadoop`")
	case engine != Spark && c.Master != "":
		return usage.Errorf("`Master` is about Spark; add `Engine=spark`")
	case !onCluster && c.Queue != "":
		return usage.Errorf(needsCluster, "Queue")
	case !onCluster && len(c.Properties) > 0:
		return usage.Errorf(needsCluster, "Properties")
	case engine == Pipe && inHDFS:
		return usage.Errorf("`WorkDir` is in HDFS, but the pipe engine works on a local disk; name a local folder")
	case engine == Pipe && inS3:
		return usage.Errorf("`WorkDir` is in S3, but the pipe engine works on a local disk; name a local folder")
	case engine == Hadoop && inS3:
		return usage.Errorf("`WorkDir` is in S3, but Hadoop's jobs need the renames of HDFS; name a folder there, or use `Engine=spark`")
	}
	return nil
}

// open returns the engine of jobs. It must be closed if it is an io.Closer.
func (e Engine) open(ctx context.Context, method string, log *progress.Log) (_ job.Engine, err error) {
	e.Cluster, err = e.withStages()
	if err != nil {
		return nil, err
	}
	switch e.Name {
	case Hadoop:
		return hadoop.New(ctx, e.forHadoop(), log)
	case Spark:
		options, err := e.forSpark(method)
		if err != nil {
			return nil, err
		}
		return spark.New(ctx, options, log)
	}
	root, err := e.pipeFolder()
	if err != nil {
		return nil, err
	}
	return pipe.New(root, e.stages(false))
}

// script hands rehearse an engine that prints each job as a command.
func (e Engine) script(ctx context.Context, out io.Writer, method string, log *progress.Log, rehearse func(job.Engine) error) (err error) {
	e.Cluster, err = e.withStages()
	if err != nil {
		return err
	}
	switch e.Name {
	case Spark:
		options, err := e.forSpark(method)
		if err != nil {
			return err
		}
		return spark.Script(ctx, out, options, log, rehearse)
	case Pipe:
		root, err := e.pipeFolder()
		if err != nil {
			return err
		}
		return dryrun.Script(out, &dryrun.Pipes{Stages: e.stages(false)}, root, e.stages(false), log, rehearse)
	}
	dialect, err := hadoop.Dialect(e.forHadoop())
	if err != nil {
		return err
	}
	root, err := ownFolder(hadoop.TempDir())
	if err != nil {
		return err
	}
	return dryrun.Script(out, dialect, root, e.stages(true), log, rehearse)
}

func (c Cluster) pipeFolder() (string, error) {
	if c.WorkDir != "" {
		return c.WorkDir, nil
	}
	return ownFolder(os.TempDir())
}

// ownFolder returns the user's folder within a temporary folder that others may share.
func ownFolder(temporary string) (string, error) {
	folder := filepath.Join(temporary, fmt.Sprintf("coterie-%d", os.Getuid()))
	return folder, os.MkdirAll(folder, 0o700)
}

// forHadoop returns the options as the Hadoop engine takes them.
func (c Cluster) forHadoop() hadoop.Options {
	return hadoop.Options{Stages: c.stages(true), StreamingJar: c.StreamingJar, WorkDir: c.WorkDir, Queue: c.Queue, Properties: c.Properties}
}

// forSpark returns the options as the Spark engine takes them.
func (e Engine) forSpark(name string) (spark.Options, error) {
	temporary, err := ownFolder(os.TempDir())
	return spark.Options{
		Stages: e.stages(true), LocalStages: e.stages(false), Master: e.Master, WorkDir: e.WorkDir, TempDir: temporary,
		Queue: e.Queue, Properties: e.Properties, Name: name, TaskEdges: int64(e.TaskEdges),
	}, err
}
