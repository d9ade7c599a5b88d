package hadoop

import (
	"testing"

	"github.com/colinmarc/hdfs/v2/hadoopconf"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/hadoop/dfs"
	"github.com/coterie-graph/coterie/hadoop/site"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/mr/enginetest"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/mr/remote"
	"github.com/coterie-graph/coterie/internal/store"
)

func values(t *testing.T, s submission) (values []string) {
	t.Helper()
	options, err := s.options()
	require.NoError(t, err)
	for _, option := range options {
		values = append(values, option[1])
	}
	return values
}

func TestContainersFitTheirPrograms(t *testing.T) {
	for want, j := range map[int64]job.Job{
		2048: {},
		2560: {HeldEdges: 10_000_000},
		3072: {Combiner: job.Run("combiner")},
		6144: {HeldEdges: 50_000_000},
	} {
		assert.Equal(t, want, containerSize(j))
	}
}

func TestUsersOverrideTheTuning(t *testing.T) {
	user, err := Options{Queue: "q", Properties: []string{
		"mapreduce.map.memory.mb=1", "mapreduce.map.memory.mb=5000", "mapreduce.reduce.memory.mb=4000", "a.b=c=d, e",
	}}.userProperties()
	require.NoError(t, err)
	config := site.Config{Settings: hadoopconf.HadoopConf{"mapred.child.java.opts": "-Xms4g -Dsite=1 -Xmx8g"}}
	got := values(t, submission{Job: job.Job{Mapper: job.Identity}, cluster: cluster{config: config, user: user}, inputBytes: 300 << 20})
	assert.Subset(t, got, []string{
		"mapreduce.map.memory.mb=5000", "GOMEMLIMIT=3232MiB", "a.b=c=d, e", "mapreduce.job.queuename=q", "mapreduce.job.maps=3",
		"mapreduce.map.java.opts=" + javaOptions("-Dsite=1"),
	})
	assert.NotContains(t, got, "mapreduce.map.memory.mb=2048")
	assert.NotContains(t, got, uberMode+"=true")
}

func TestBadPropertiesAreRefused(t *testing.T) {
	for property, words := range map[string]string{
		"novalue": "key=value", "=1": "key=value", "a b=1": "key=value", "-files=x": "key=value",
		"mapreduce.job.reduces=3": "`Reducers`", "mapred.map.tasks=3": "`Mappers`", "stream.reduce.output=text": "leave it out",
	} {
		_, err := Options{Properties: []string{property}}.userProperties()
		assert.ErrorContains(t, err, words, property)
		assert.True(t, usage.Is(err))
	}
}

func TestWorkDir(t *testing.T) {
	for text, want := range map[string]string{
		"": "hdfs:///user/ann/.coterie", "my work": "hdfs:///user/ann/my work", "/100%/": "hdfs:///100%", "hdfs://nn:1/a": "hdfs://nn:1/a",
	} {
		address, err := Options{WorkDir: text}.workDir()
		require.NoError(t, err)
		assert.Equal(t, want, inHome(address, site.Config{}, "ann/host").String())
	}
	for _, text := range []string{"/a,b", "/a*", "/a?", "/[a]", "/${user.name}", `/a\b`, "/a#b", "/a\nb", "/\xff", "s3://bucket/a", "hdfs://nn/a:b"} {
		_, err := Options{WorkDir: text}.workDir()
		assert.True(t, usage.Is(err), text)
	}
}

func TestArgumentsThatStreamingWouldMangleAreRefused(t *testing.T) {
	for _, arg := range []string{"", "a b", `--x="a"`, "it's"} {
		_, err := submission{Job: job.Job{Mapper: job.Run("m", arg)}, cluster: cluster{root: dfs.Address{Path: "/"}}}.options()
		assert.Error(t, err, arg)
	}
}

func TestStagesForAnotherSystemAreRefused(t *testing.T) {
	stages := job.StageDir(t.TempDir())
	enginetest.Files{"mac-mapper": "\xcf\xfa\xed\xfe"}.WriteTo(t, store.Disk(stages))
	_, err := remote.ReadStage(stages, "mac-mapper")
	assert.ErrorContains(t, err, "GOOS=linux")
}

func TestContainersAreNoLargerThanTheClusterGrants(t *testing.T) {
	large := job.Job{Mapper: job.Identity, HeldEdges: 200_000_000}
	assert.Contains(t, values(t, submission{Job: large, cluster: cluster{largest: 8192}}), "mapreduce.map.memory.mb=8192")

	e := &Engine{}
	s := submission{Job: large}
	refusal := &report{state: "KILLED", complaints: []string{"MAP capability required is more than the supported max container " +
		"capability in the cluster. Killing the Job. mapResourceRequest: <memory:19968, vCores:1> maxContainerCapability:<memory:8192, vCores:32>"}}
	require.True(t, e.mend(&s, refusal))
	assert.Contains(t, values(t, s), "mapreduce.reduce.memory.mb=8192")
	assert.False(t, e.mend(&s, refusal))

	err := cluster{largest: 8192, user: properties{{mapMemory, "9000"}}}.checkMemory()
	assert.ErrorContains(t, err, "8192 MiB")
	assert.True(t, usage.Is(err))
}

func TestOnlyTheClustersOwnFailuresAreTriedAgain(t *testing.T) {
	e, s := &Engine{}, submission{}
	assert.False(t, e.mend(&s, &report{complaints: []string{"Application submitted to unknown queue: nosuch"}}))
	assert.False(t, e.mend(&s, &report{state: "FAILED", exitStatus: "1", complaints: []string{"Connection refused"}}))
	lost := &report{state: "FAILED", complaints: []string{"Diagnostics: Container released on a *lost* node"}}
	for range maxMishaps {
		assert.True(t, e.mend(&s, lost))
	}
	assert.False(t, e.mend(&s, lost))
}

func TestTimeLimitsLeaveRoomForFailovers(t *testing.T) {
	const wait, interval = "yarn.resourcemanager.connect.max-wait.ms", "yarn.resourcemanager.connect.retry-interval.ms"
	limits := func(settings hadoopconf.HadoopConf) []string {
		return values(t, submission{Job: job.Job{Mapper: job.Identity}, cluster: cluster{config: site.Config{Settings: settings}}})
	}
	assert.Subset(t, limits(nil), []string{wait + "=60000", interval + "=2000", "ipc.client.rpc-timeout.ms=120000"})
	assert.Subset(t, limits(hadoopconf.HadoopConf{"yarn.resourcemanager.ha.enabled": "true"}), []string{wait + "=300000", interval + "=2000"})
	assert.NotContains(t, limits(hadoopconf.HadoopConf{wait: "900000"}), wait+"=60000")
}

func TestAnUberJobRunsAgainThoughTheClientNeverNamedTheMode(t *testing.T) {
	const (
		attempt = "> INFO Task Id : attempt_17_0004_r_000000_0, Status : FAILED\n"
		end     = "> INFO Job job_17_0004 failed with state FAILED due to: Task failed task_17_0004_r_000000"
	)
	var e Engine
	tiny, large := submission{}, submission{inputBytes: tinyBytes + 1}
	assert.False(t, e.mend(&large, read(prefixes[0], submitted+end)))
	assert.False(t, e.mend(&tiny, read(prefixes[0], submitted+attempt+end)), "it had containers, and further attempts")

	require.True(t, e.mend(&tiny, read(prefixes[0], submitted+end)))
	assert.Contains(t, values(t, tiny), uberMode+"=false")
	assert.False(t, e.mend(&tiny, read(prefixes[0], submitted+end)))
}
