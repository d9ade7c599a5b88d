//go:build spark

package spark_test

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"errors"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/mr/enginetest"
	"github.com/coterie-graph/coterie/internal/output/runfile"
	"github.com/coterie-graph/coterie/internal/run"
	"github.com/coterie-graph/coterie/internal/store"
	"github.com/coterie-graph/coterie/internal/store/s3/s3test"
	"github.com/coterie-graph/coterie/internal/testkit"
	"github.com/coterie-graph/coterie/internal/tool/sweep"
)

// example returns a command on the project's example, whose 98 edges are more than a low --task-edges.
func example(t *testing.T, command string, more ...string) []string {
	examples := filepath.Join(testkit.Root(t), "examples")
	args := append(strings.Fields(command), filepath.Join(examples, "friends.tsv"))
	if strings.Contains(command, "geosim") {
		args = append(args, "--interests", filepath.Join(examples, "interests.tsv"), "-k=5")
	}
	return append(args, more...)
}

// beyondOneTask returns a command on a graph that it must spread over tasks. GeoSim's default
// mode learns one of up to 50,000 nodes in a single task, whatever --task-edges says.
func beyondOneTask(t *testing.T, command string) []string {
	if command != "geosim" {
		return example(t, command, "--task-edges=60")
	}
	people := filepath.Join(t.TempDir(), "people")
	testkit.Coterie(t, "generate", "interests", "--nodes=51000", "--degree=4", "-k=5", "-o", people)
	return []string{command, people + "/edges.tsv", "--interests", people + "/interests.tsv", "-k=5", "--max-rounds=2", "--task-edges=30000"}
}

// tables returns the files of a result folder, but for the account of the run.
func tables(t *testing.T, folder string) (enginetest.Files, runfile.Run) {
	account, err := runfile.Read(store.Place{Store: store.Disk(folder), Path: runfile.Name})
	require.NoError(t, err)
	require.NotEmpty(t, account.Files)
	files := enginetest.Files{}
	for _, name := range account.Files {
		text, err := os.ReadFile(filepath.Join(folder, name))
		require.NoError(t, err)
		files[name] = string(text)
	}
	return files, account
}

func sameAsPipe(t *testing.T, commands ...string) {
	for _, command := range commands {
		t.Run(command, func(t *testing.T) {
			t.Parallel()
			args := append(beyondOneTask(t, command), "--reducers=2", "--mappers=2")
			onPipe, onSpark := filepath.Join(t.TempDir(), "pipe"), filepath.Join(t.TempDir(), "spark")
			testkit.Coterie(t, append(args, "--engine=pipe", "-o", onPipe)...)
			testkit.Coterie(t, append(args, "--engine=spark", "-o", onSpark, "--work-dir", workDir(t))...)
			want, reference := tables(t, onPipe)
			got, account := tables(t, onSpark)
			assert.Equal(t, want, got)
			require.Len(t, account.Jobs, len(reference.Jobs))
			if command == "centrality" {
				require.Len(t, account.Jobs, 3, "one job measures a graph of any size")
				require.Equal(t, 2, account.Jobs[2].Mappers, "its tasks share the sources")
			} else {
				require.Greater(t, len(account.Jobs), 3, "the graph must not fit one task")
			}
			t.Logf("%d jobs", len(account.Jobs))
			for i, j := range account.Jobs {
				assert.Equal(t, reference.Jobs[i].Counters, j.Counters, j.Name)
				assert.Equal(t, [2]int{reference.Jobs[i].Mappers, reference.Jobs[i].Reducers}, [2]int{j.Mappers, j.Reducers}, j.Name)
				assert.Equal(t, account.Jobs[0].Application, j.Application)
			}
			assert.NotEmpty(t, account.Jobs[0].Application)
		})
	}
}

func TestMethodsGivePipesBytes(t *testing.T) { sameAsPipe(t, "geosim", "lbcd", "infomr", "leiden") }

func TestPublishedMethodsGivePipesBytes(t *testing.T) {
	full(t)
	sameAsPipe(t, "geosim --paper --max-rounds 2", "lbcd --paper --max-rounds 3", "infomr --paper --max-rounds 3", "centrality")
}

// The temporary folder, which holds the jar, has a name that Spark could take for part of a URI.
func TestDoctorOnALocalMaster(t *testing.T) {
	t.Parallel()
	temporary := filepath.Join(t.TempDir(), "50% of #1")
	require.NoError(t, os.Mkdir(temporary, 0o777))
	command := testkit.Command(t, "coterie", "doctor", "--engine=spark", "--master=local[2]")
	command.Env = append(command.Env, "TMPDIR="+temporary)
	ran := testkit.Finish(t, command)
	require.Zero(t, ran.Status, ran.Stdout+ran.Stderr)
	assert.Contains(t, ran.Stdout, "on local[2]")
	assert.Contains(t, ran.Stdout, "ok       a tiny job")
	left, err := filepath.Glob(filepath.Join(temporary, "*", "*"))
	require.NoError(t, err)
	assert.Empty(t, left)
}

// One of the two workers sees the folder, as when coterie runs on a machine of the cluster.
func TestAFolderThatAWorkerLacksIsFoundOutBeforeAnyJob(t *testing.T) {
	needs(t, standalone)
	t.Parallel()
	ran := testkit.Try(t, example(t, "infomr", "--engine=spark", "--work-dir", home+"/unshared/work", "-D=spark.scheduler.minRegisteredResourcesRatio=1")...)
	assert.Equal(t, 2, ran.Status)
	assert.Contains(t, ran.Stderr, "is not shared with the workers: the executor on localhost does not see it")
	assert.Contains(t, ran.Stderr, "--work-dir")
	assert.NotContains(t, ran.Stderr, "job 001")
}

// exampleInParts returns the example's edges as two files, one of them compressed. They are
// repeated, as coterie reads a graph itself if its sample covers all of it.
func exampleInParts(t *testing.T) enginetest.Files {
	text, err := os.ReadFile(example(t, "")[0])
	require.NoError(t, err)
	const repeats = 200
	half := len(text)/2 + bytes.IndexByte(text[len(text)/2:], '\n') + 1
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err = w.Write(bytes.Repeat(text[half:], repeats))
	require.NoError(t, errors.Join(err, w.Close()))
	return enginetest.Files{"edges/part 0 é": strings.Repeat(string(text[:half]), repeats), "edges/part%201.gz": packed.String()}
}

func TestTasksReadAndWriteParts(t *testing.T) {
	t.Parallel()
	var places run.Places
	defer places.Close()
	work := workDir(t)
	folder, err := places.Find(t.Context(), work)
	require.NoError(t, err)
	for name, text := range exampleInParts(t) {
		require.NoError(t, store.WriteBytes(folder.Store, path.Join(folder.Path, name), []byte(text)))
	}
	ran := testkit.Try(t, "infomr", work+"/edges", "--engine=spark", "--work-dir", work, "--task-edges=1000", "--mappers=2", "--reducers=2", "--parts", "-o", work+"/out")
	require.Zero(t, ran.Status, ran.Stderr)
	assert.Contains(t, ran.Stderr, "job 001-graph-read")
	parts := enginetest.PartTexts(t, folder.Store, path.Join(folder.Path, "out/communities.tsv"))
	assert.Len(t, parts, 2)
	assert.Equal(t, testkit.Coterie(t, example(t, "infomr")...), strings.Join(parts, ""))
}

func TestWorkFolderInS3(t *testing.T) {
	t.Parallel()
	server := s3test.Start(t)
	for name, text := range exampleInParts(t) {
		server.Put(name, text)
	}
	args := example(t, "geosim", "--task-edges=60", "--reducers=2")
	want := testkit.Coterie(t, append(args, "--engine=pipe")...)
	args[1] = "s3://graphs/edges"
	command := testkit.Command(t, "coterie", append(args, "--engine=spark", "--work-dir=s3://graphs/100% work", "--parts", "-o", "s3a://graphs/out")...)
	command.Env = append(command.Env, server.Environment()...)
	if !has(t, s3a) {
		command.Args = append(command.Args, "--master=local")
		ran := testkit.Finish(t, command)
		assert.Equal(t, 2, ran.Status)
		assert.Contains(t, ran.Stderr, "this Spark lacks the jars for S3, so --work-dir cannot be there")
		assert.Empty(t, server.Keys("100% work"))
		return
	}
	server.Misbehave(s3test.Seeded(1, 0.01, s3test.Busy, s3test.LostReply))
	ran := testkit.Finish(t, command)
	require.Zero(t, ran.Status, ran.Stderr)
	assert.Contains(t, ran.Stderr, "job 001-graph-read")
	var communities string
	for _, key := range server.Keys("out/communities.tsv/") {
		text, _ := server.Text(key)
		communities += text
	}
	assert.Equal(t, want, communities)
	// S3A marks folders with empty objects.
	assert.Empty(t, slices.DeleteFunc(server.Keys("100% work"), func(key string) bool { return strings.HasSuffix(key, "/") }))
}

func TestTheDefaultWorkFolderOnYARNIsInHDFS(t *testing.T) {
	needs(t, yarn)
	ran := testkit.Try(t, "doctor", "--engine=spark", "--task-edges=1000")
	require.Zero(t, ran.Status, ran.Stdout+ran.Stderr)
	assert.Regexp(t, `can read and write hdfs://.*/\.coterie\n`, ran.Stdout)

	ran = testkit.Try(t, "doctor", "--engine=spark", "-D=spark.coterie.stageMemory=100g")
	assert.Equal(t, 1, ran.Status)
	assert.Contains(t, ran.Stdout, "overhead (102784 MB)", "the stage's memory is added to Spark's own 384 MiB")
	assert.Contains(t, ran.Stdout, "lower --task-edges")
}

func TestSweep(t *testing.T) {
	full(t)
	t.Parallel()
	out := t.TempDir()
	testkit.Coterie(t, example(t, "sweep infomr", "--engine=spark", "--master=local[2]", "--mappers=3", "--reducers=1,4", "-o", out)...)
	text, err := store.Read(store.Disk(out), sweep.TableFile)
	require.NoError(t, err)
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	require.NoError(t, err)
	var firstJobs []string
	for _, row := range rows {
		cell := func(column string) string { return row[slices.Index(rows[0], column)] }
		if cell("name") == "001-graph-nodes" {
			firstJobs = append(firstJobs, cell("engine")+" "+cell("map_tasks")+" "+cell("reduce_tasks"))
		}
	}
	assert.Equal(t, []string{"spark 3 1", "spark 3 4"}, firstJobs)
}

func TestADryRunsScriptRuns(t *testing.T) {
	full(t)
	t.Parallel()
	lastOutput := func(work, pattern string) []string {
		folders, err := filepath.Glob(filepath.Join(work, pattern, "003-*[^s]"))
		require.NoError(t, err)
		require.Len(t, folders, 1)
		return enginetest.PartTexts(t, store.Disk(folders[0]), "")
	}
	args, scripted, piped := example(t, "infomr", "--mappers=2"), t.TempDir(), t.TempDir()
	script := testkit.Coterie(t, append(args, "--engine=spark", "--master=local[2]", "--dry-run", "--work-dir", scripted)...)
	ran := testkit.Finish(t, exec.Command("sh", "-ec", script))
	require.Zero(t, ran.Status, ran.Stdout+ran.Stderr)
	testkit.Coterie(t, append(args, "--engine=pipe", "--keep", "--work-dir", piped)...)
	assert.Equal(t, lastOutput(piped, "*"), lastOutput(scripted, "*/*"))
}
