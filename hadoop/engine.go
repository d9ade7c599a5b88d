package hadoop

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/coterie-graph/coterie/hadoop/dfs"
	"github.com/coterie-graph/coterie/hadoop/site"
	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/mr/remote"
	"github.com/coterie-graph/coterie/internal/store"
)

// Engine is the job.Engine of a Hadoop cluster. It runs one job at a time.
type Engine struct {
	cluster
	hadoop, yarn, streamingJar string // on this machine

	files    *dfs.Store
	stages   job.StageDir
	uploaded map[string]string // each stage binary's path in files
	log      *progress.Log
}

// New finds Hadoop, connects to HDFS and makes the work folder there.
func New(ctx context.Context, options Options, log *progress.Log) (*Engine, error) {
	c, err := options.cluster()
	if err != nil {
		return nil, err
	}
	e := &Engine{cluster: c, stages: options.Stages, uploaded: map[string]string{}, log: log}
	if err := e.findLaunchers(); err != nil {
		return nil, err
	}
	e.streamingJar, err = site.StreamingJar(options.StreamingJar)
	if err != nil {
		return nil, err
	}
	return e, e.connect(ctx)
}

func (e *Engine) findLaunchers() (err error) {
	e.hadoop, err = site.Program("hadoop")
	if err == nil {
		e.yarn, err = site.Program("yarn")
	}
	return err
}

// cluster checks the options and reads the configuration. It reaches no other machine.
func (o Options) cluster() (c cluster, err error) {
	c.user, err = o.userProperties()
	if err != nil {
		return c, err
	}
	c.root, err = o.workDir()
	if err != nil {
		return c, err
	}
	c.config, err = site.Load()
	if err != nil {
		return c, err
	}
	c.largest = c.config.Number(siteMemory)
	return c, c.checkMemory()
}

// connect opens the work folder, and settles its address.
func (e *Engine) connect(ctx context.Context) error {
	files, err := dfs.Connect(ctx, e.config, e.root)
	if err != nil {
		return err
	}
	files = files.Under(inHome(files.Root(), e.config, files.User()).Path)
	err = files.MakeFolder("")
	if err == nil {
		err = files.Vet("")
	}
	if errors.Is(err, fs.ErrPermission) {
		err = usage.Errorf("%w; name an HDFS folder of yours with `WorkDir`, or have your HDFS home made", err)
	}
	if err != nil {
		return errors.Join(err, files.Close())
	}
	e.files, e.root = files, files.Root()
	return nil
}

// Store implements job.Engine.
func (e *Engine) Store() store.Store { return e.files }

// Reach implements job.Reacher.
func (e *Engine) Reach(folder store.Place) (string, bool) {
	files, ok := folder.Store.(*dfs.Store)
	if !ok || !files.SharesNamenodes(e.files) {
		return "", false
	}
	absolute := files.Root().Join(folder.Path).Path
	entries, err := files.List(folder.Path)
	unsafe := func(entry fs.FileInfo) bool { return strings.ContainsFunc(entry.Name(), isUnsafe) }
	if err != nil || strings.ContainsFunc(absolute, isUnsafe) || slices.ContainsFunc(entries, unsafe) {
		return "", false
	}
	relative, err := filepath.Rel(e.root.Path, absolute)
	// Hadoop passes over an input whose own name is hidden.
	return relative, err == nil && !strings.ContainsAny(path.Base(absolute)[:1], "_.")
}

// Close ends the connection to HDFS.
func (e *Engine) Close() error { return e.files.Close() }

// Run implements job.Engine.
func (e *Engine) Run(ctx context.Context, j job.Job) (stats job.Stats, err error) {
	if _, err := e.files.Stat(j.Output); err == nil {
		return stats, fmt.Errorf("the output folder %s exists already", e.files.Locate(j.Output))
	}
	s := submission{Job: j, cluster: e.cluster}
	s.inputBytes, err = store.Size(e.files, j.Inputs...)
	if err != nil {
		return stats, err
	}
	for _, name := range programNames(j) {
		file, err := e.upload(name)
		if err != nil {
			return stats, err
		}
		s.binaries = append(s.binaries, job.Side{Name: name, Path: file})
	}
	scratch, err := os.MkdirTemp(TempDir(), "coterie-job-")
	if err != nil {
		return stats, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	s.helperJar, err = writeHelper(scratch)
	if err != nil {
		return stats, err
	}

	said, err := e.submit(ctx, s)
	for err != nil && ctx.Err() == nil && e.mend(&s, said) {
		said, err = e.submit(ctx, s)
	}
	if err != nil {
		return stats, err
	}
	parts, err := store.Parts(e.files, j.Output)
	return said.stats(j, len(parts)), err
}

// mend reports whether a failed job may succeed if it is submitted again, and changes what that takes.
func (e *Engine) mend(s *submission, said *report) bool {
	switch granted := grantedBy(said.complaints); {
	case granted > 0 && granted < s.container(s.Job):
		e.log.Notef("job %s asked for %d MiB a task, and the cluster grants %d; running it again in those", s.Name, s.container(s.Job), granted)
		e.largest, s.largest = granted, granted
	case !s.noUber && said.failedInUberMode(s.settings().get(uberMode) == "true"):
		e.log.Notef("job %s failed in uber mode, which gives a task one attempt; running it again in containers", s.Name)
		s.noUber = true
	case said.blamesTheCluster() && s.mishaps < maxMishaps:
		e.log.Notef("job %s failed for no fault of its tasks; running it again%s", s.Name, remote.Indented(said.complaints))
		s.mishaps++
	default:
		return false
	}
	return true
}

// maxMishaps is how often a job is submitted again because a node failed under it.
const maxMishaps = 2

// submit runs the streaming client once. Unless the job succeeds, it leaves no application
// running and no output.
func (e *Engine) submit(ctx context.Context, s submission) (*report, error) {
	said := new(report)
	options, err := s.options()
	if err != nil {
		return said, err
	}
	args := []string{"jar", e.streamingJar}
	for _, option := range options {
		args = append(args, option[:]...)
	}
	if err := errors.Join(ctx.Err(), e.files.MakeFolder(runningFolder(s.Job))); err != nil {
		return said, err
	}
	exit := launch(ctx, e.follow(s.Name, said), e.hadoop, args...)

	// The marker decides: the client also fails when it cannot find a finished job's history.
	_, unfinished := e.files.Stat(path.Join(s.Output, "_SUCCESS"))
	switch {
	case ctx.Err() != nil:
		err = ctx.Err()
	case unfinished == nil:
		return said, e.files.RemoveAll(runningFolder(s.Job))
	case exit == nil || !errors.Is(unfinished, fs.ErrNotExist):
		err = unfinished
	default:
		err = e.failure(s.Job, said, exit)
	}
	if !said.ended && (said.application != "" || ctx.Err() != nil) {
		if failure := e.stop(context.WithoutCancel(ctx), s.Output, said.application); failure != nil {
			e.log.Warnf("job %s may still be running: %v", s.Name, failure)
			said.unstopped = true
			return said, err
		}
	}
	// What this fails to delete, a resumed run deletes.
	return said, cmp.Or(err, e.files.RemoveAll(s.Output), e.files.RemoveAll(runningFolder(s.Job)))
}

// progressInterval keeps a log file from getting a line for each per cent.
const progressInterval = 10 * time.Second

// follow returns a reader of the client's lines that fills in said and tells the user the news.
func (e *Engine) follow(name string, said *report) func(line string) {
	var shown time.Time
	return func(line string) {
		before := *said
		said.take(line)
		switch {
		case said.attempt != before.attempt:
			e.log.Notef("job %s: %s failed", name, said.attempt)
		case said.tracking != before.tracking:
			e.log.Statusf("job %s: %s, %s", name, said.application, said.tracking)
			shown = time.Now()
		case said.progress != before.progress && time.Since(shown) > progressInterval:
			e.log.Statusf("job %s: %s, %s, %s", name, said.progress, said.application, said.tracking)
			shown = time.Now()
		}
	}
}
