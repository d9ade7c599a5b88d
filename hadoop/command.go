package hadoop

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/coterie-graph/coterie/hadoop/dfs"
	"github.com/coterie-graph/coterie/hadoop/site"
	"github.com/coterie-graph/coterie/internal/mr/job"
)

const (
	// mapperBytes is the input of one mapper when their number is left open.
	mapperBytes = 128 << 20
	// tinyBytes is the most input for which starting the tasks costs more than running them in turn.
	tinyBytes = 4 << 20
)

const uberMode = "mapreduce.job.ubertask.enable"

// cluster is what all jobs of a run share.
type cluster struct {
	config site.Config
	root   dfs.Address
	user   properties
	// largest is the most MiB that a container may have, or 0 if that is not known.
	largest int64
}

// submission is a job with all that its streaming command needs.
type submission struct {
	job.Job
	cluster
	inputBytes int64
	binaries   []job.Side // the stage programs in the Store
	helperJar  string     // a local file
	noUber     bool
	mishaps    int // submissions that the cluster's own failures have ended
}

// applicationName is what YARN lists the job with the given output as.
func applicationName(output string) string { return "coterie " + output }

// runningFolder exists while a job may be running, and collects the stderr of failed attempts.
func runningFolder(j job.Job) string { return j.Output + runningSuffix }

const runningSuffix = "-running"

// settings returns all the properties that the job is submitted with.
func (s submission) settings() properties {
	settings := slices.Concat(s.contract(), s.tuning())
	for _, p := range s.user {
		settings.set(p.key, p.value)
	}
	if s.noUber {
		settings.set(uberMode, "false")
	}
	return settings
}

// options returns what follows "hadoop jar hadoop-streaming.jar", an option and its value at a time.
func (s submission) options() ([][2]string, error) {
	settings := s.settings()
	var options [][2]string
	add := func(option, value string) { options = append(options, [2]string{option, value}) }
	for _, p := range settings {
		add("-D", p.key+"="+p.value)
	}
	add("-libjars", s.helperJar)
	// Generic options end here.
	if s.WholeFiles {
		add("-inputformat", "coterie.WholeFiles")
	} else {
		add("-inputformat", "coterie.EvenSplits")
	}
	for _, input := range s.Inputs {
		add("-input", s.root.Join(input).String())
	}
	add("-output", s.root.Join(s.Output).String())
	for i, program := range []job.Program{s.Mapper, s.Combiner, s.Reducer} {
		if program.Name == "" {
			continue
		}
		if slices.ContainsFunc(program.Args, func(arg string) bool { return arg == "" || strings.ContainsAny(arg, ` "'`) }) {
			return nil, fmt.Errorf("an argument of %s would be split or dropped by Hadoop Streaming: %q", program.Name, program.Args)
		}
		add([]string{"-mapper", "-combiner", "-reducer"}[i], strings.Join(append([]string{"./" + program.Name}, program.Args...), " "))
	}
	if s.KeyFields > 1 && s.Reducers > 0 {
		add("-partitioner", "org.apache.hadoop.mapred.lib.KeyFieldBasedPartitioner")
	}
	add("-numReduceTasks", strconv.Itoa(s.Reducers))
	add("-cmdenv", "GOMAXPROCS=1") // a container has one core
	add("-cmdenv", "GOMEMLIMIT="+goMemoryLimit(settings))
	return options, nil
}

// contract returns the properties that make Hadoop do what job.Job promises.
func (s submission) contract() properties {
	p := properties{
		{"mapreduce.job.name", applicationName(s.Output)},
		{"mapreduce.framework.name", "yarn"}, // the default would quietly run the job in the client
		{"mapreduce.job.maps", strconv.Itoa(cmp.Or(s.Mappers, int(s.inputBytes/mapperBytes)+1))},
		{"mapreduce.job.cache.files", s.cacheFiles()},
		{"mapreduce.output.fileoutputformat.compress", "false"},
		{"mapreduce.fileoutputcommitter.marksuccessfuljobs", "true"},
		{"mapred.output.committer.class", "coterie.KeepErrors"},
		{"coterie.errors", s.root.Join(runningFolder(s.Job)).String()},
		{"stream.map.input.ignoreKey", "true"},
	}
	// With keyonlytext a part file is what the program printed; otherwise a line may gain a tab.
	if s.Reducers == 0 {
		p.set("stream.map.output", "keyonlytext")
		return p
	}
	p.set("stream.reduce.output", "keyonlytext")
	if s.KeyFields > 1 {
		p.set("stream.num.map.output.key.fields", strconv.Itoa(s.KeyFields))
		p.set("mapreduce.partition.keypartitioner.options", "-k1,1")
	}
	if s.Combiner.Name != "" {
		p.set("stream.io.identifier.resolver.class", "coterie.CombinerKeys")
		p.set("stream.num.reduce.output.key.fields", strconv.Itoa(max(s.KeyFields, 1)))
	}
	return p
}

// cacheFiles lists what each task finds in its working directory. The -files option would
// do the same, but fails on a path with a space.
func (s submission) cacheFiles() string {
	var links []string
	for _, side := range slices.Concat(s.binaries, s.Sides) {
		link := url.URL{Scheme: "hdfs", Host: s.root.Service, Path: s.root.Join(side.Path).Path, Fragment: side.Name}
		links = append(links, link.String())
	}
	return strings.Join(links, ",")
}

// tuning returns the properties that the user may override.
func (s submission) tuning() properties {
	container := strconv.FormatInt(s.container(s.Job), 10)
	java := func(keys ...string) string {
		var options []string
		for _, key := range keys {
			options = append(options, s.config.Settings[key])
		}
		return javaOptions(cmp.Or(options...))
	}
	p := properties{
		{mapMemory, container},
		{reduceMemory, container},
		{"mapreduce.map.java.opts", java("mapreduce.map.java.opts", "mapred.child.java.opts")},
		{"mapreduce.reduce.java.opts", java("mapreduce.reduce.java.opts", "mapred.child.java.opts")},
		{"mapreduce.task.io.sort.mb", strconv.Itoa(sortSpace)},
	}
	p = append(p, s.timeLimits()...)
	if s.inputBytes <= tinyBytes {
		// Hadoop runs the tasks inside the application master if they are few: at most one reducer.
		p.set(uberMode, "true")
		p.set(masterMemory, container)
		p.set("yarn.app.mapreduce.am.command-opts", java("yarn.app.mapreduce.am.command-opts"))
		p.set("mapreduce.task.io.sort.mb", strconv.Itoa(sortSpace/4))
	}
	return p
}

// timeLimits returns those that Hadoop's defaults leave too long, unless the site has its own.
func (c cluster) timeLimits() properties {
	// Not a quarter of an hour, but time for a standby to take over.
	wait := "60000"
	if strings.EqualFold(c.config.Settings["yarn.resourcemanager.ha.enabled"], "true") {
		wait = "300000"
	}
	limits := properties{
		// The client fails over as often as the interval goes into the wait, and its default is 30 s.
		{"yarn.resourcemanager.connect.max-wait.ms", wait},
		{"yarn.resourcemanager.connect.retry-interval.ms", "2000"},
		// Hadoop 3.4's default. With none, the client of 2.7 waits for ever on a frozen application master.
		{"ipc.client.rpc-timeout.ms", "120000"},
	}
	if c.config.Settings[limits[0].key] != "" {
		limits = limits[2:]
	}
	return slices.DeleteFunc(limits, func(p property) bool { return c.config.Settings[p.key] != "" })
}
