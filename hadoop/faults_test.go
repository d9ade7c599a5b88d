//go:build hadoop

package hadoop_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/hadoop/clustertest"
	"github.com/coterie-graph/coterie/hadoop/dfs"
	"github.com/coterie-graph/coterie/internal/mr/dryrun"
	"github.com/coterie-graph/coterie/internal/mr/enginetest"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/store"
	"github.com/coterie-graph/coterie/internal/testkit"
)

// karate returns the command line with the fewest jobs: three.
func karate(t *testing.T, flags ...string) []string {
	return append([]string{"geosim", testkit.Data(t, "classic/karate.edges"), "-k", "2", "--alpha", "1"}, flags...)
}

// tampered returns a stage folder in which the second job's reducer first runs shell commands.
func tampered(t *testing.T, commands string) string {
	t.Helper()
	const victim = "graph-links-reducer"
	bin := testkit.Bin(t)
	stages := string(enginetest.Scripts(t, enginetest.Files{victim: fmt.Sprintf("%s\nexec %s \"$@\"", commands, dryrun.Quote(filepath.Join(bin, victim)))}))
	for _, name := range names(t, store.Disk(bin)) {
		if name != victim {
			require.NoError(t, os.Symlink(filepath.Join(bin, name), filepath.Join(stages, name)))
		}
	}
	return stages
}

// In uber mode the task has no second attempt, so the engine runs the job again in containers,
// where the first attempt dies once more and Hadoop makes the second.
func TestFirstAttemptDies(t *testing.T) {
	t.Parallel()
	stages := tampered(t, `case $mapreduce_task_attempt_id in *_r_000000_0) head -n 1; kill -KILL $$;; esac`)
	out := store.Disk(t.TempDir())
	ran := testkit.Try(t, clustertest.On(clustertest.Folder(t), karate(t, "--reducers", "1", "--stage-dir", stages, "-o", out.Locate("result"))...)...)
	require.Zero(t, ran.Status, ran.Stderr)
	assert.Equal(t, testkit.Coterie(t, karate(t)...), readText(t, out, "result/communities.tsv"))
	assert.Contains(t, ran.Stderr, "failed in uber mode")
	second := readRun(t, out).Jobs[1]
	assert.Equal(t, 1, second.Reducers)
	assert.Equal(t, 1, clustertest.HistoryOf(t, second.Application).FailedReduceAttempts)
}

// heldRun is a driver whose second job waits in a reducer until it is released.
type heldRun struct {
	*exec.Cmd
	stdout      bytes.Buffer
	work        *dfs.Store
	notes       store.Disk
	application string // of the held job
	task        string // the working directory of its reducer
}

func startHeld(t *testing.T, flags ...string) *heldRun {
	t.Helper()
	r := &heldRun{work: clustertest.Folder(t), notes: store.Disk(t.TempDir())}
	stages := tampered(t, fmt.Sprintf("(cd %s; [ -e task ] || touch held; echo \"$OLDPWD\" >task; while [ -e held ]; do sleep 0.2; done)", dryrun.Quote(r.notes.Locate(""))))
	r.Cmd = testkit.Command(t, "coterie", clustertest.On(r.work, karate(t, append([]string{"--reducers", "1", "--stage-dir", stages}, flags...)...)...)...)
	stderr, err := os.Create(r.notes.Locate("stderr"))
	require.NoError(t, err)
	r.Stdout, r.Stderr, r.SysProcAttr = &r.stdout, stderr, &syscall.SysProcAttr{Setpgid: true}
	require.NoError(t, r.Start())
	require.NoError(t, stderr.Close())
	t.Cleanup(func() { _ = r.Process.Kill() }) // it has ended unless the test failed

	submitted := regexp.MustCompile(`job \d+-graph-links: (application_\w+)`)
	for deadline := time.Now().Add(5 * time.Minute); ; time.Sleep(100 * time.Millisecond) {
		require.True(t, time.Now().Before(deadline), "the second job never began:\n%s", r.said(t))
		task, _ := store.Read(r.notes, "task")
		if m := submitted.FindStringSubmatch(r.said(t)); m != nil && len(task) > 0 {
			r.task = string(task)
			r.application = m[1]
			return r
		}
	}
}

func (r *heldRun) said(t *testing.T) string { return readText(t, r.notes, "stderr") }

func (r *heldRun) requireFinishes(t *testing.T) {
	t.Helper()
	require.NoError(t, r.notes.RemoveAll("held"))
	require.NoError(t, r.Wait(), r.said(t))
	assert.Equal(t, karateOnPipe(t), r.stdout.String())
}

func karateOnPipe(t *testing.T) string {
	return testkit.Coterie(t, karate(t, "--engine", "pipe")...)
}

// requireResumes finishes the run with the true binaries.
func (r *heldRun) requireResumes(t *testing.T) {
	t.Helper()
	ran := testkit.Try(t, clustertest.On(r.work, karate(t, "--reducers", "1", "--resume")...)...)
	require.Zero(t, ran.Status, ran.Stderr)
	assert.Equal(t, testkit.Coterie(t, karate(t)...), ran.Stdout)
	assert.Contains(t, ran.Stderr, "job 001-graph-nodes was finished earlier")
	assert.Equal(t, []string{"stages-" + r.work.User()}, names(t, r.work))
}

func TestKilledDriverResumes(t *testing.T) {
	t.Parallel()
	run := startHeld(t)
	beside := testkit.Try(t, clustertest.On(run.work, karate(t, "--reducers", "1", "--resume")...)...)
	assert.Equal(t, 2, beside.Status)
	assert.Contains(t, beside.Stderr, fmt.Sprintf("is in use by process %d", run.Process.Pid))

	require.NoError(t, run.Process.Kill())
	require.Error(t, run.Wait())
	require.Equal(t, "RUNNING", clustertest.Lookup(t, run.application).State)

	changed := testkit.Try(t, clustertest.On(run.work, karate(t, "--reducers", "1", "--resume", "--seed", "2")...)...)
	assert.Equal(t, 2, changed.Status)
	assert.Contains(t, changed.Stderr, "the options changed")

	run.requireResumes(t)
	assert.Equal(t, "KILLED", clustertest.Lookup(t, run.application).State)
}

func TestInterruptKillsTheApplication(t *testing.T) {
	t.Parallel()
	run := startHeld(t)
	require.NoError(t, syscall.Kill(-run.Process.Pid, syscall.SIGINT)) // to the whole group, as a terminal does
	require.Error(t, run.Wait())
	assert.Equal(t, 130, run.ProcessState.ExitCode())
	assert.Empty(t, run.stdout.String())
	assert.Contains(t, run.said(t), "--resume")
	assert.Equal(t, "KILLED", clustertest.Lookup(t, run.application).State)
	run.requireResumes(t)
}

// Not parallel: the other tests are to find a cluster that has settled again.
func TestNamenodeFailover(t *testing.T) {
	clustertest.Variant(t, "dfs.nameservices", "twins")
	run := startHeld(t)
	finishUpload := startUpload(t)
	clustertest.Crash(t, "namenode-second")
	// The upload goes on at once, and so finds no namenode active.
	takeOver := exec.Command("hdfs", "haadmin", "-D", "ipc.client.connect.max.retries=1", "-transitionToActive", "--forceactive", "first")
	require.NoError(t, takeOver.Start())
	finishUpload()
	require.NoError(t, takeOver.Wait())
	run.requireFinishes(t)
}

func TestRefusedJobSaysWhy(t *testing.T) {
	t.Parallel()
	ran := testkit.Try(t, clustertest.On(clustertest.Folder(t), karate(t, "--queue", "nosuch")...)...)
	assert.Equal(t, 1, ran.Status)
	assert.Contains(t, ran.Stderr, "unknown queue: nosuch")
	assert.NotContains(t, ran.Stderr, "\tat org.apache")
}

func TestTaskKilledForMemorySaysSo(t *testing.T) {
	clustertest.Full(t)
	t.Parallel()
	stages := enginetest.Scripts(t, enginetest.Files{"glutton": `awk 'BEGIN { s = "x"; for (i = 0; i < 30; i++) s = s s; system("sleep 100") }'`})
	engine := open(t, stages, "mapreduce.map.memory.mb=1024", "mapreduce.map.maxattempts=2", "mapreduce.job.ubertask.enable=false")
	enginetest.Files{"in/part-00000": "a\n"}.WriteTo(t, engine.Store())
	_, err := engine.Run(t.Context(), job.Job{Name: "glutton", Inputs: []string{"in"}, Output: "out", Mapper: job.Run("glutton"), KeyFields: 1})
	assert.ErrorContains(t, err, "memory limit")
	assert.ErrorContains(t, err, "`TaskEdges`")
	assert.NotContains(t, names(t, engine.Store()), "out")
}
