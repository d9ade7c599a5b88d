package hadoop

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/coterie-graph/coterie/hadoop/site"
	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/mr/remote"
	"github.com/coterie-graph/coterie/internal/store"
)

// Finding is the outcome of one of Examine's checks.
type Finding = remote.Finding

// ErrSkipped is the Problem of a check that an earlier failure rules out.
var ErrSkipped = remote.ErrSkipped

// doctor keeps what the checks have found for those that follow.
type doctor struct {
	ctx     context.Context
	options Options
	engine  Engine
	machine string // that the stage binaries are for
}

// Examine checks all that the engine needs, ending with one tiny job, and tells each finding as it comes.
func Examine(ctx context.Context, options Options, log *progress.Log, tell func(Finding)) error {
	d := &doctor{ctx: ctx, options: options, engine: Engine{uploaded: map[string]string{}, log: log}}
	check := remote.Checker(ctx, tell)
	stages := check("stage binaries", true, d.checkStages)
	hadoop := check("hadoop", true, d.checkLaunchers)
	jar := check("streaming jar", true, d.checkJar)
	configured := check("configuration", true, d.checkConfiguration)
	files := check("HDFS", configured, d.checkFiles)
	check("a tiny job", stages && hadoop && jar && files, d.checkJob)
	if d.engine.files != nil {
		return errors.Join(ctx.Err(), d.engine.Close())
	}
	return ctx.Err()
}

func (d *doctor) checkStages() (detail string, err error) {
	detail, d.machine, err = remote.CheckStages(d.options.Stages)
	return detail, err
}

func (d *doctor) checkLaunchers() (version string, err error) {
	if err := d.engine.findLaunchers(); err != nil {
		return "", err
	}
	var said report
	if err := launch(d.ctx, func(line string) {
		said.take(line)
		if version == "" && strings.HasPrefix(line, "Hadoop ") {
			version = line
		}
	}, d.engine.hadoop, "version"); err != nil {
		return "", fmt.Errorf("%s version failed (%w)%s\nCheck that JAVA_HOME names a Java that this Hadoop supports", d.engine.hadoop, err, remote.Indented(said.complaints))
	}
	return fmt.Sprintf("%s, %s", version, d.engine.hadoop), nil
}

func (d *doctor) checkJar() (jar string, err error) {
	d.engine.streamingJar, err = site.StreamingJar(d.options.StreamingJar)
	return d.engine.streamingJar, err
}

func (d *doctor) checkConfiguration() (folder string, err error) {
	d.engine.cluster, err = d.options.cluster()
	if err != nil {
		return "", err
	}
	if d.engine.config.Folder == "" {
		return "", errors.New("found no core-site.xml; set HADOOP_CONF_DIR to the folder of your cluster's configuration")
	}
	return d.engine.config.Folder, nil
}

// checkFiles writes a file to the work folder and reads it back, which takes a datanode too.
func (d *doctor) checkFiles() (string, error) {
	if err := d.engine.connect(d.ctx); err != nil {
		return "", err
	}
	files, probe := d.engine.files, store.Aside("doctor")
	err := store.WriteBytes(files, probe, []byte(remote.ProbeText))
	if err == nil {
		_, err = store.Read(files, probe)
	}
	err = errors.Join(err, files.RemoveAll(probe))
	if err != nil {
		return "", fmt.Errorf("%w\nThe namenode answers, so check that you may write to `WorkDir`, that HDFS has left safe mode, and that this machine reaches the datanodes", err)
	}
	return fmt.Sprintf("%s can write to %s", files.User(), files.Locate("")), nil
}

// probeMapper names the node's machine, and tries a stage binary without failing the job.
const probeMapper = "#!/bin/sh\nprintf 'machine\\t%s\\n' \"$(uname -m)\"\n./identity-mapper || cat >/dev/null\n"

func (d *doctor) checkJob() (detail string, err error) {
	scripts, err := os.MkdirTemp("", "coterie-doctor-")
	if err != nil {
		return "", err
	}
	folder := filepath.Base(scripts)
	defer func() { err = errors.Join(err, os.RemoveAll(scripts), d.engine.files.RemoveAll(folder)) }()
	j, err := d.prepareJob(scripts, folder)
	if err != nil {
		return "", err
	}
	ctx, cancel := context.WithTimeout(d.ctx, remote.Patience)
	defer cancel()
	start := time.Now()
	stats, err := d.engine.Run(ctx, j)
	if errors.Is(err, context.DeadlineExceeded) {
		return "", fmt.Errorf("the job did not finish in %v; check that a NodeManager is up (yarn node -list) and that the queue has room, or try `Queue`", remote.Patience)
	} else if err != nil {
		return "", err
	}
	if err := d.checkOutput(j.Output); err != nil {
		return "", err
	}
	return fmt.Sprintf("%s ran in %.0f s", stats.Application, time.Since(start).Seconds()), nil
}

// prepareJob returns a job with two reducers, so that it takes containers and the shuffle service.
func (d *doctor) prepareJob(scripts, folder string) (job.Job, error) {
	d.engine.stages = d.options.Stages
	identity, err := d.engine.upload(job.Identity.Name)
	d.engine.stages = job.StageDir(scripts)
	j := job.Job{
		Name: "doctor", Inputs: []string{path.Join(folder, "input")}, Output: path.Join(folder, "output"),
		Mapper: job.Run("doctor-mapper"), Reducer: job.Run("doctor-reducer"), Sides: []job.Side{{Name: job.Identity.Name, Path: identity}},
		KeyFields: 1, Mappers: 1, Reducers: 2,
	}
	return j, errors.Join(err,
		os.WriteFile(filepath.Join(scripts, j.Mapper.Name), []byte(probeMapper), 0o666),
		os.WriteFile(filepath.Join(scripts, j.Reducer.Name), []byte("#!/bin/sh\nexec cat\n"), 0o666),
		store.WriteBytes(d.engine.files, path.Join(j.Inputs[0], "part-00000"), []byte(remote.ProbeText)))
}

func (d *doctor) checkOutput(output string) error {
	text, err := remote.SortedOutput(d.engine.files, output)
	if err != nil {
		return err
	}
	copied, machine, _ := strings.Cut(text, "machine\t") // its line sorts last
	if copied != remote.ProbeText {
		return fmt.Errorf("the job ran on %s, where the stage binaries for %s do not; %s", strings.TrimSpace(machine), d.machine, remote.RebuildRemedy)
	}
	return nil
}
