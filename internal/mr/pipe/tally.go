package pipe

import (
	"os"
	"slices"
	"sync"

	"github.com/coterie-graph/coterie/internal/base/footprint"
	"github.com/coterie-graph/coterie/internal/mr/job"
)

// tally adds up what the tasks of a job report and use.
type tally struct {
	mu    sync.Mutex
	total job.Stats
}

func (t *tally) addShuffle(bytes int) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.total.ShuffleBytes += int64(bytes)
}

func (t *tally) addCounter(counter job.Counter) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for i, c := range t.total.Counters {
		if c.Group == counter.Group && c.Name == counter.Name {
			t.total.Counters[i].Value += counter.Value
			return
		}
	}
	t.total.Counters = append(t.total.Counters, counter)
}

func (t *tally) addCost(program string, state *os.ProcessState) {
	t.mu.Lock()
	defer t.mu.Unlock()
	i := slices.IndexFunc(t.total.Costs, func(c job.Cost) bool { return c.Program == program })
	if i < 0 {
		i = len(t.total.Costs)
		t.total.Costs = append(t.total.Costs, job.Cost{Program: program})
	}
	cost := &t.total.Costs[i]
	cost.CPUSeconds += (state.UserTime() + state.SystemTime()).Seconds()
	cost.PeakBytes = max(cost.PeakBytes, footprint.Of(state))
}

// stats returns the totals once all tasks have ended.
func (t *tally) stats() job.Stats {
	job.SortCounters(t.total.Counters)
	return t.total
}
