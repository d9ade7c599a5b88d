package hadoop

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/coterie-graph/coterie/internal/mr/job"
)

// The client's log has a prefix that varies by site, so these match the ends of lines.
var (
	submittedLine = regexp.MustCompile(`(?:Submitted application application|Running job: job)(_\d+_\d+)$`)
	trackingLine  = regexp.MustCompile(`The url to track the job: (\S+)$`)
	splitsLine    = regexp.MustCompile(`number of splits:(\d+)$`)
	uberLine      = regexp.MustCompile(`running in uber mode : true$`)
	progressLine  = regexp.MustCompile(` (map \d+% reduce \d+%)$`)
	attemptLine   = regexp.MustCompile(`Task Id : (attempt_\w+), Status : FAILED$`)
	endLine       = regexp.MustCompile(`Job job_\w+ (?:completed successfully|failed with state (\w+) due to: ?(.*))$`)
	exitLine      = regexp.MustCompile(`subprocess failed with code (\d+)$`)
	countersLine  = regexp.MustCompile(`Counters: \d+$`)
	counterLine   = regexp.MustCompile(`^\t\t(.+)=(-?\d+)$`)
	// A line that log4j wrote, as against the rest of a message or what the JVM printed.
	logLine = regexp.MustCompile(`^(?:.{0,40}? )?\[?(TRACE|DEBUG|INFO|WARN|ERROR|FATAL)\]? +(?:\[.*?\] )?(?:[\w.$]+: )?(.*)`)
)

// keptComplaints bounds what a report remembers of the client's errors.
const keptComplaints = 12

// report is what the streaming client has said of a job.
type report struct {
	application string
	tracking    string
	progress    string
	splits      int
	uber        bool
	ended       bool   // the client saw the job's end
	state       string // FAILED or KILLED, if so
	attempt     string // the last that failed
	exitStatus  string // of the last program that failed
	complaints  []string
	unstopped   bool // its application could not be killed, and may still write

	inCounters bool
	group      string
	counters   []job.Counter
}

// take reads one line of the client's output.
func (r *report) take(line string) {
	r.inCounters = r.inCounters && strings.HasPrefix(line, "\t")
	if r.inCounters {
		if m := counterLine.FindStringSubmatch(line); m != nil {
			value, _ := strconv.ParseInt(m[2], 10, 64) // the pattern admits only a Java long
			r.counters = append(r.counters, job.Counter{Group: r.group, Name: m[1], Value: value})
		} else {
			r.group = strings.TrimSpace(line)
		}
		return
	}
	var m []string
	matches := func(pattern *regexp.Regexp) bool {
		m = pattern.FindStringSubmatch(line)
		return m != nil
	}
	switch {
	case matches(submittedLine):
		r.application = "application" + m[1]
	case matches(trackingLine):
		r.tracking = m[1]
	case matches(splitsLine):
		r.splits, _ = strconv.Atoi(m[1])
	case matches(uberLine):
		r.uber = true
	case matches(progressLine):
		r.progress = m[1]
	case matches(attemptLine):
		r.attempt = m[1]
	case matches(endLine):
		r.ended, r.state = true, m[1]
		r.complain(m[2])
	case matches(exitLine):
		r.exitStatus = m[1]
	case matches(countersLine):
		r.inCounters = true
	case matches(logLine):
		if m[1] == "ERROR" || m[1] == "FATAL" {
			r.complain(m[2])
		}
	default:
		r.complain(line)
	}
}

// noise begins the lines that say nothing of a failure's cause.
var noise = []string{
	"at ", "... ", "|- ", "Dump of the process-tree", "packageJobJar:", "Picked up ", "WARNING: ", "SLF4J: ",
	"Streaming Command Failed!", "Job not successful!", "Try -help",
}

func (r *report) complain(line string) {
	line = strings.TrimSpace(line)
	if line == "" || slices.Contains(r.complaints, line) || slices.ContainsFunc(noise, func(n string) bool { return strings.HasPrefix(line, n) }) {
		return
	}
	r.complaints = append(r.complaints[max(len(r.complaints)-keptComplaints+1, 0):], line)
}

// failedInUberMode reports whether a job failed inside its application master, given whether it was
// allowed to run there. The client does not tell of the mode if the first master dies before it has
// asked. The sign is then a task that ended the job with no failed attempt before.
func (r *report) failedInUberMode(allowed bool) bool {
	triedOnce := r.attempt == "" && slices.ContainsFunc(r.complaints, failedTask.MatchString)
	return r.state == "FAILED" && (r.uber || allowed && triedOnce)
}

// lostNode is what Hadoop says when a node fails under a job's files, its application master or its commit.
var lostNode = regexp.MustCompile(`(?i)datanode|could not obtain block|could only be (replicated|written)|bad connect ack|` +
	`lost\* node|ApplicationMaster for attempt .* timed out|crashed durr?ing a commit|Connection (refused|reset)|SocketTimeout|EOFException`)

// blamesTheCluster reports whether a job failed in a way that the next submission need not.
func (r *report) blamesTheCluster() bool {
	complaints := strings.Join(r.complaints, "\n")
	return !r.unstopped && r.state != "KILLED" && r.exitStatus == "" && lostNode.MatchString(complaints) &&
		!strings.Contains(complaints, "memory limit")
}

// builtInGroups are the counters that Hadoop keeps itself.
var builtInGroups = []string{
	"File System Counters", "Job Counters", "Map-Reduce Framework", "Shuffle Errors",
	"File Input Format Counters", "File Output Format Counters",
}

// stats returns the figures of a job that committed the given number of part files.
func (r *report) stats(j job.Job, parts int) job.Stats {
	stats := job.Stats{Application: r.application, Mappers: r.splits}
	if j.Reducers > 0 {
		// The counter of launched tasks includes failed and speculative attempts.
		stats.Reducers, stats.ShuffleBytes = parts, -1
	}
	for _, counter := range r.counters {
		switch {
		case !slices.Contains(builtInGroups, counter.Group):
			stats.Counters = append(stats.Counters, counter)
		case counter.Name == "Reduce shuffle bytes":
			stats.ShuffleBytes = counter.Value
		}
	}
	job.SortCounters(stats.Counters)
	return stats
}
