package spark

import (
	"cmp"
	"strings"

	"github.com/coterie-graph/coterie/internal/mr/job"
)

// request is a line to the application, with one of its fields set. Request.java is the other
// side. The jar is embedded, so the two are always of one version.
type request struct {
	Job    *jobRequest `json:"job,omitempty"`
	Probe  string      `json:"probe,omitempty"`  // a folder that every executor is to read and write
	Cancel bool        `json:"cancel,omitempty"` // the request before this one, which still gets its answer
	End    bool        `json:"end,omitempty"`
}

// jobRequest is a job.Job with URIs for paths.
type jobRequest struct {
	Name       string   `json:"name"`
	Inputs     []string `json:"inputs"`
	Output     string   `json:"output"`
	Mapper     *program `json:"mapper"`
	Combiner   *program `json:"combiner,omitempty"`
	Reducer    *program `json:"reducer,omitempty"`
	Sides      []side   `json:"sides"`
	KeyFields  int      `json:"keyFields"`
	Mappers    int      `json:"mappers"`
	Reducers   int      `json:"reducers"`
	WholeFiles bool     `json:"wholeFiles,omitempty"`
	MemoryMiB  int64    `json:"memoryMiB"`
}

type program struct {
	Name   string   `json:"name"`
	Binary string   `json:"binary"`
	Args   []string `json:"args"`
}

type side struct {
	Name string `json:"name"`
	Path string `json:"path"`
}

func describe(j job.Job, work workFolder, stages job.StageDir, memoryMiB int64) (*jobRequest, error) {
	r := &jobRequest{
		Name: j.Name, Inputs: []string{}, Output: work.uri(j.Output), Sides: []side{},
		KeyFields: max(j.KeyFields, 1), Mappers: j.Mappers, Reducers: j.Reducers, WholeFiles: j.WholeFiles, MemoryMiB: memoryMiB,
	}
	for _, input := range j.Inputs {
		r.Inputs = append(r.Inputs, work.uri(input))
	}
	for _, s := range j.Sides {
		r.Sides = append(r.Sides, side{s.Name, work.uri(s.Path)})
	}
	var missing error
	find := func(p job.Program) *program {
		if p.Name == "" {
			return nil
		}
		binary, err := stages.Find(p.Name)
		missing = cmp.Or(missing, err)
		return &program{p.Name, fileURI(binary), append([]string{}, p.Args...)}
	}
	r.Mapper, r.Combiner, r.Reducer = find(j.Mapper), find(j.Combiner), find(j.Reducer)
	return r, missing
}

// eventPrefix begins the application's own lines on its stdout.
const eventPrefix = "coterie-event "

// The kinds of event. The start and each request get one of the first three as their answer.
const (
	ready    = "ready"
	done     = "done"
	failed   = "failed"
	advanced = "progress"
	setback  = "setback" // a failed attempt, which Spark may make good
)

// event is a line from the application. Event.java is the other side.
type event struct {
	Kind      string
	Message   string
	Explained bool // the message of a failure is written for the user

	// When ready:
	Version, Master, Application string
	Page                         string // the address of Spark's own web pages, if it has any
	DefaultFS                    string
	StageMiB                     int64 // what a stage program may use; 0 if nothing limits it

	// When a job is done:
	Mappers      int
	ShuffleBytes int64
	PartBytes    []int64          // that each task wrote
	Counters     map[string]int64 // by "group,name"

	// When a probe is done:
	Executors []executor
}

// executor is one executor's answer to a probe.
type executor struct {
	ID, Host        string
	System, Machine string // as Java names them
	Problem         string // with the work folder
}

func (e event) counters() (counters []job.Counter) {
	for key, value := range e.Counters {
		group, name, _ := strings.Cut(key, ",")
		counters = append(counters, job.Counter{Group: group, Name: name, Value: value})
	}
	job.SortCounters(counters)
	return counters
}
