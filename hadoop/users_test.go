//go:build hadoop

package hadoop_test

import (
	"os"
	"regexp"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/hadoop/clustertest"
	"github.com/coterie-graph/coterie/hadoop/dfs"
	"github.com/coterie-graph/coterie/internal/mr/enginetest"
	"github.com/coterie-graph/coterie/internal/store"
	"github.com/coterie-graph/coterie/internal/testkit"
)

func tryWith(t *testing.T, variable string, args ...string) testkit.Ran {
	t.Helper()
	command := testkit.Command(t, "coterie", args...)
	command.Env = append(command.Env, variable)
	return testkit.Finish(t, command)
}

func TestDoctorAsAnotherUser(t *testing.T) {
	t.Parallel()
	const guest = "HADOOP_USER_NAME=guest"
	clustertest.Require(t)
	ran := tryWith(t, guest, "doctor")
	assert.Equal(t, 1, ran.Status)
	assert.Regexp(t, `FAILED +HDFS: mkdir hdfs://.*/user/guest/.coterie: permission denied for the HDFS user guest; .*--work-dir`, ran.Stdout)

	clustertest.Hadoop(t, "hdfs", "dfs", "-D", "fs.permissions.umask-mode=000", "-mkdir", "-p", "/user/guest")
	clustertest.Hadoop(t, "hdfs", "dfs", "-chmod", "777", "/tmp", "/tmp/hadoop-yarn", "/tmp/hadoop-yarn/staging", "/tmp/hadoop-yarn/staging/history")
	ran = tryWith(t, guest, "doctor")
	require.Zero(t, ran.Status, ran.Stdout)
	assert.Regexp(t, `^(ok .*\n){6}$`, ran.Stdout)
	assert.Equal(t, "guest", clustertest.Lookup(t, regexp.MustCompile(`application_\w+`).FindString(ran.Stdout)).User)
	assert.Equal(t, []string{"stages-guest"}, names(t, clustertest.Folder(t).Under("/user/guest/.coterie")))
}

func TestKerberos(t *testing.T) {
	clustertest.Variant(t, "hadoop.security.authentication", "kerberos")
	files := clustertest.Folder(t)
	assert.Equal(t, "tester", files.User())
	enginetest.Files{"graph": "a b\nb c\nd e\n"}.WriteTo(t, files)
	command := []string{"geosim", files.Locate("graph"), "-k", "2", "--alpha", "1"}
	ran := tryWith(t, "HADOOP_USER_NAME=ignored", command...)
	assert.Equal(t, "node\tcommunity\na\t1\nb\t1\nc\t1\nd\t2\ne\t2\n", ran.Stdout, ran.Stderr)

	ran = tryWith(t, "KRB5CCNAME="+t.TempDir()+"/none", command...)
	assert.Equal(t, 2, ran.Status)
	assert.Contains(t, ran.Stderr, "run kinit")
}

func TestTwoUsersShareAWorkDir(t *testing.T) {
	clustertest.Full(t)
	work := clustertest.Folder(t, "fs.permissions.umask-mode=000")
	clustertest.Hadoop(t, "hdfs", "dfs", "-D", "fs.permissions.umask-mode=000", "-mkdir", "-p", "/tmp/hadoop-yarn/staging/history")
	clustertest.Hadoop(t, "hdfs", "dfs", "-chmod", "777", "/tmp", "/tmp/hadoop-yarn", "/tmp/hadoop-yarn/staging", "/tmp/hadoop-yarn/staging/history")
	for _, user := range []string{"first", "second"} {
		ran := tryWith(t, "HADOOP_USER_NAME="+user, "doctor", "--work-dir", work.Locate(""))
		require.Zero(t, ran.Status, ran.Stdout)
	}
	assert.Equal(t, []string{"stages-first", "stages-second"}, names(t, work))
}

// The namenode checks a ticket only when a client connects, so the old one fails once the connection is lost.
func TestKerberosTakesUpANewTicket(t *testing.T) {
	clustertest.Variant(t, "hadoop.security.authentication", "kerberos")
	const lifetime = 15 * time.Second
	t.Setenv("KRB5CCNAME", "FILE:"+t.TempDir()+"/ticket")
	kinit := func(life string) {
		clustertest.Hadoop(t, "kinit", "-l", life, "-k", "-t", os.Getenv("HADOOP_HOME")+"/keytab", "tester")
	}
	kinit(lifetime.String())
	relay := startRelay(t, "localhost:8020")
	files, err := dfs.Connect(t.Context(), siteConfig(t), dfs.Address{Service: relay.address, Path: "/"})
	require.NoError(t, err)
	time.Sleep(lifetime + time.Second)
	kinit("1h")
	relay.hangUp()
	_, err = files.Stat("")
	require.NoError(t, err)
	assert.NoError(t, files.Close())
}

// Each Store fetches its own key with its first transfer, and the datanode then forgets that key.
func TestKerberosTakesUpANewEncryptionKey(t *testing.T) {
	clustertest.Variant(t, "dfs.block.access.token.lifetime", "1")
	t.Parallel()
	reading, writing, data := clustertest.Folder(t), clustertest.Folder(t), noise(100)
	require.NoError(t, store.WriteBytes(reading, "early", data))
	require.NoError(t, store.WriteBytes(writing, "early", data))
	time.Sleep(80 * time.Second) // the key's minute, and the namenode's rounds of five seconds
	requireHolds(t, reading, "early", data)
	require.NoError(t, store.WriteBytes(writing, "late", data))
	requireHolds(t, writing, "late", data)
}
