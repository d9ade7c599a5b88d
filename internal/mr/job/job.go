// Package job describes MapReduce jobs without saying who runs them.
package job

import (
	"cmp"
	"context"
	"slices"

	"github.com/coterie-graph/coterie/internal/store"
)

// Program is a stage binary with its arguments. No shell sees them, but Hadoop splits
// them at spaces, so an argument holds no space or quote: text goes in a side file.
type Program struct {
	Name string // a binary in the stage folder; empty for none
	Args []string
}

// Side is a file or folder of the Store that every task finds in its working directory.
type Side struct {
	Name string // what the task sees
	Path string
}

// Job is one Hadoop Streaming job. Its paths are relative to the engine's Store.
type Job struct {
	Name     string   // unique in its run, of letters, digits and "-"
	Inputs   []string // folders of part files
	Output   string   // a folder that does not exist yet
	Mapper   Program
	Combiner Program // runs zero or more times, and must keep keys unchanged
	Reducer  Program // none makes the job map-only, with no sort
	Sides    []Side

	// KeyFields is the number of leading fields that records are sorted by, at least 1.
	// The first field alone chooses the reducer (see record.Partition).
	KeyFields int
	// Mappers is the exact number of map tasks; 0 leaves it to the engine.
	Mappers int
	// Reducers is the exact number of reduce tasks: at least 1, or 0 with no Reducer.
	Reducers int
	// HeldEdges is about how many edges a task keeps in memory at once, for sizing containers.
	HeldEdges int64
	// WholeFiles gives each input file to one mapper, in record.WholeFormat. Only a Reacher is asked for it.
	WholeFiles bool
}

// Stats is what an engine measured of a finished job.
type Stats struct {
	Application  string    `json:"application,omitempty"` // YARN's id
	Mappers      int       `json:"mappers"`
	Reducers     int       `json:"reducers"`
	ShuffleBytes int64     `json:"shuffle_bytes"` // -1 when the engine could not learn it
	Counters     []Counter `json:"counters,omitempty"`
	Costs        []Cost    `json:"costs,omitempty"`
}

// Counter is the total of a counter that the stage programs reported.
type Counter struct {
	Group string `json:"group"`
	Name  string `json:"name"`
	Value int64  `json:"value"`
}

// SortCounters puts counters in the order that Stats has them: by group, and then by name.
func SortCounters(counters []Counter) {
	slices.SortFunc(counters, func(a, b Counter) int { return cmp.Or(cmp.Compare(a.Group, b.Group), cmp.Compare(a.Name, b.Name)) })
}

// Cost is what one program used, over all tasks of a job.
type Cost struct {
	Program    string  `json:"program"`
	CPUSeconds float64 `json:"cpu_seconds"`
	PeakBytes  int64   `json:"peak_bytes"` // of the largest task
}

// Engine runs jobs on the files of its Store.
type Engine interface {
	Store() store.Store
	// Run returns once the job's output is whole: its part files and _SUCCESS. When ctx
	// ends, it stops the job's tasks before it returns. A failure carries the task's own error.
	Run(ctx context.Context, j Job) (Stats, error)
}

// Recoverer is an Engine whose jobs can outlive a driver that was killed.
type Recoverer interface {
	// Recover stops whatever an earlier driver left running for the given folder of the Store.
	Recover(ctx context.Context, folder string) error
}

// Reacher is an Engine whose tasks can read the user's own files, where those lie in its file system.
type Reacher interface {
	// Reach returns a folder's path relative to the Store, if a job can have it for an input.
	Reach(folder store.Place) (path string, ok bool)
}
