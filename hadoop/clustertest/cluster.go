// Package clustertest serves the tests that run under scripts/with-hadoop, which carry the
// build tag "hadoop".
package clustertest

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/hadoop/dfs"
	"github.com/coterie-graph/coterie/hadoop/site"
	"github.com/coterie-graph/coterie/internal/testkit"
)

// home is where scripts/with-hadoop puts the throwaway cluster.
const home = "/tmp/coterie-cluster"

// Require ends a test that is not beside the throwaway cluster: no test may touch a real one.
func Require(t testing.TB) {
	t.Helper()
	if os.Getenv("HADOOP_HOME") != home {
		t.Fatal("this test needs the throwaway cluster; run make test-hadoop")
	}
}

// Full skips a test that is too slow for make test-hadoop, and runs under make test-hadoop-full.
func Full(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("slow: make test-hadoop-full runs it")
	}
}

// Folder returns a new folder of HDFS, with a space and a per cent sign in its name.
func Folder(t testing.TB) *dfs.Store {
	t.Helper()
	Require(t)
	config, err := site.Load()
	require.NoError(t, err)
	folder, err := dfs.Connect(t.Context(), config, dfs.Address{Path: "/tests/100% " + strings.ToLower(rand.Text()[:8])})
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, errors.Join(folder.RemoveAll(""), folder.Close())) })
	require.NoError(t, folder.MakeFolder(""))
	return folder
}

// Same runs a coterie command on the reference engine ("local" or "pipe") and on Hadoop,
// requires the same stdout of both, and returns it.
func Same(t testing.TB, reference string, args ...string) string {
	t.Helper()
	want := testkit.Coterie(t, append(args[:len(args):len(args)], "--engine", reference)...)
	require.NotEmpty(t, want)
	require.Equal(t, want, testkit.Coterie(t, On(Folder(t), args...)...))
	return want
}

// On returns a coterie command line that runs on Hadoop, with its work folder in work.
func On(work *dfs.Store, args ...string) []string {
	return append(args[:len(args):len(args)], "--engine", "hadoop", "--work-dir", work.Locate(""))
}

// Application is what the ResourceManager says of one.
type Application struct {
	ID, Name, User, Queue, State, FinalStatus string
}

// Lookup asks the ResourceManager about an application.
func Lookup(t testing.TB, id string) Application {
	t.Helper()
	return get[struct{ App Application }](t, "http://localhost:8088/ws/v1/cluster/apps/"+id).App
}

func get[T any](t testing.TB, address string) (answer T) {
	t.Helper()
	Require(t)
	response, err := http.Get(address)
	require.NoError(t, err)
	require.Equal(t, http.StatusOK, response.StatusCode, address)
	require.NoError(t, errors.Join(json.NewDecoder(response.Body).Decode(&answer), response.Body.Close()))
	return answer
}

// History is what the history server says of a finished job.
type History struct {
	MapsTotal, ReducesTotal, FailedMapAttempts, FailedReduceAttempts int
	Uberized                                                         bool
}

// HistoryOf asks the history server about an application's job.
func HistoryOf(t testing.TB, application string) History {
	t.Helper()
	return get[struct{ Job History }](t, "http://localhost:19888/ws/v1/history/mapreduce/jobs/"+strings.Replace(application, "application", "job", 1)).Job
}
