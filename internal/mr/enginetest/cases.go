package enginetest

import (
	"encoding/base64"
	"fmt"
	"strings"

	"github.com/coterie-graph/coterie/internal/mr/job"
)

// Case is a job with its files and what must come of it. A job takes Hadoop seconds, so each
// case tries several promises at once.
type Case struct {
	Job   job.Job
	Files Files

	Parts        []string
	Counters     []job.Counter
	LeastShuffle int64
	Failure      []string // words of the error, if the job must fail
}

var programs = Files{
	"copy-and-count": `echo reporter:counter:test,mappers,1 >&2; echo reporter:status:copying >&2; cat`,
	"copy-and-sign":  `cat; echo "#reducer $mapreduce_task_partition of $mapreduce_job_reduces"`,
	"copy":           `cat`,
	"add-up": `awk -F '\t' '{ key = $1 FS $2 } NR > 1 && key != last { print last FS sum; sum = 0 }
		{ last = key; sum += $3 } END { if (NR) print last FS sum }'`,
	"show-task": `cat; printf '#%s %s\t' "$mapreduce_task_partition" "$*"; cat note folder/part-* | tr '\n' +; echo`,
	"refuse":    `cat >/dev/null; echo "refuse: line 3 is wrong" >&2; echo "and here is why" >&2; exit 3`,
}

var longValue = strings.Repeat("x", 200_000)

// whole returns a line of record.WholeFormat.
func whole(tag byte, data string) string {
	return fmt.Sprintf("%c\t%s\n", tag, base64.StdEncoding.EncodeToString([]byte(data)))
}

// Cases is the contract of an engine. The partitions follow from the hashes in record.Partition:
// of one key field 1 for "", 128 for "a" and 2623 for "42"; of several, 97 for "a".
var Cases = []Case{
	{
		Job: job.Job{
			Name: "shuffle-keeps-bytes-and-sorts-by-key", Inputs: []string{"in", "more"}, Output: "out",
			Mapper: job.Run("copy-and-count"), Reducer: job.Run("copy-and-sign"), KeyFields: 1, Mappers: 2, Reducers: 3,
		},
		Files: Files{
			"in/part-00000":   "\ufeffk\tafter a byte order mark\nd\t" + longValue + "\na\tone\ttwo\t\n",
			"in/part-00001":   "",
			"in/part-00002":   "é\t\xff\xfe\n42\tno final line end",
			"in/_SUCCESS":     "hidden\n",
			"in/.part.crc":    "hidden\n",
			"more/part-00000": "g\n\tan empty key\nC\t spaces \n",
		},
		Parts: []string{
			"", // what a reducer without input prints is lost
			"\tan empty key\n42\tno final line end\n#reducer 1 of 3\n",
			"C\t spaces \na\tone\ttwo\t\nd\t" + longValue + "\ng\t\né\t\xff\xfe\n\ufeffk\tafter a byte order mark\n#reducer 2 of 3\n",
		},
		Counters:     []job.Counter{{Group: "test", Name: "mappers", Value: 2}},
		LeastShuffle: int64(len(longValue)),
	},
	{
		Job: job.Job{
			Name: "second-key-field-sorts-and-combines", Inputs: []string{"in"}, Output: "out",
			Mapper: job.Run("copy"), Combiner: job.Run("add-up"), Reducer: job.Run("add-up"), KeyFields: 2, Mappers: 2, Reducers: 2,
		},
		Files: Files{"in/part-00000": strings.Repeat("a\t9\t1\nb\tx\t2\na\t10\t3\nab\t1\t4\nc\t\t5\n", 100)},
		Parts: []string{
			"b\tx\t200\n",
			"a\t10\t300\na\t9\t100\nab\t1\t400\nc\t\t500\n",
		},
		LeastShuffle: 40,
	},
	{
		Job: job.Job{
			Name: "map-only-sees-sides-and-arguments", Inputs: []string{"in"}, Output: "out",
			Mapper: job.Run("show-task", "--x=$HOME;*", "${user.name}"), KeyFields: 1, Mappers: 4,
			Sides: []job.Side{{Name: "note", Path: "sides/a note"}, {Name: "folder", Path: "earlier"}},
		},
		Files: Files{
			"in/part-00000": "no tab at all\nz\t\n", "sides/a note": "n\n",
			"earlier/part-00000": "e0\n", "earlier/part-00001": "e1\n", "earlier/_SUCCESS": "",
		},
		Parts: []string{
			"no tab at all\n#0 --x=$HOME;* ${user.name}\tn+e0+e1+\n",
			"#1 --x=$HOME;* ${user.name}\tn+e0+e1+\n",
			"#2 --x=$HOME;* ${user.name}\tn+e0+e1+\n",
			"z\t\n#3 --x=$HOME;* ${user.name}\tn+e0+e1+\n",
		},
	},
	{
		Job:   job.Job{Name: "whole-files-keep-their-bytes", Inputs: []string{"in"}, Output: "out", Mapper: job.Run("copy"), KeyFields: 1, Mappers: 2, WholeFiles: true},
		Files: Files{"in/a b": "x\ty\r\n\xff", "in/empty": "", "in/more": "z", "in/_SUCCESS": "hidden"},
		Parts: []string{
			whole('f', "a b") + whole('d', "x\ty\r\n\xff"),
			whole('f', "empty") + whole('f', "more") + whole('d', "z"),
		},
	},
	{
		Job: job.Job{
			Name: "empty-input-still-has-its-tasks", Inputs: []string{"in"}, Output: "out",
			Mapper: job.Run("copy-and-count"), Reducer: job.Run("copy-and-sign"), KeyFields: 1, Mappers: 3, Reducers: 1,
		},
		Files:    Files{"in/part-00000": ""},
		Parts:    []string{""},
		Counters: []job.Counter{{Group: "test", Name: "mappers", Value: 3}},
	},
	{
		Job: job.Job{
			Name: "failure-carries-the-tasks-words", Inputs: []string{"in"}, Output: "out",
			Mapper: job.Run("refuse"), Reducer: job.Run("copy"), KeyFields: 1, Mappers: 1, Reducers: 2,
		},
		Files:   Files{"in/part-00000": "a\n"},
		Failure: []string{"map task 0", "exit status 3", "\n  refuse: line 3 is wrong\n  and here is why"},
	},
	{
		Job:     job.Job{Name: "missing-input", Inputs: []string{"nowhere"}, Output: "out", Mapper: job.Run("copy"), KeyFields: 1},
		Failure: []string{"nowhere"},
	},
	{
		Job:     job.Job{Name: "missing-program", Inputs: []string{"in"}, Output: "out", Mapper: job.Run("absent"), KeyFields: 1},
		Files:   Files{"in/part-00000": "a\n"},
		Failure: []string{"absent", "`StageDir`"},
	},
}
