package parallel

import (
	"context"
	"runtime"
	"sync/atomic"
)

// Team is the threads of one run. The zero value uses all cores, and is never stopped.
type Team struct {
	threads int
	stop    *stop
}

// stop ends the loops of one Stoppable computation, and none that come after it.
type stop struct {
	signal <-chan struct{}
	over   atomic.Bool
}

type teamKey struct{}

// WithThreads returns a context whose Team has so many threads; 0 means all cores.
func WithThreads(ctx context.Context, threads int) context.Context {
	return context.WithValue(ctx, teamKey{}, Team{threads: threads})
}

// TeamOf returns the Team that WithThreads or Stoppable gave to ctx.
func TeamOf(ctx context.Context) Team {
	team, _ := ctx.Value(teamKey{}).(Team)
	return team
}

// Workers returns how many goroutines For uses at most. Size scratch space by it.
func (t Team) Workers() int {
	if t.threads > 0 {
		return t.threads
	}
	return runtime.GOMAXPROCS(0)
}

// Alone returns the team with one thread, for work too small to be worth scratch space for more.
func (t Team) Alone() Team { return Team{1, t.stop} }

// stopped is the panic by which a loop leaves a computation whose context has ended.
type stopped struct{}

// Stoppable calls compute with a Team whose loops abandon it as soon as ctx ends, which spares
// the algorithms from watching ctx. So compute must release by defer whatever is not memory,
// and use the Team on no goroutine of its own.
func Stoppable(ctx context.Context, compute func(context.Context) error) (err error) {
	s := &stop{signal: ctx.Done()}
	defer func() {
		s.over.Store(true)
		switch cause := recover(); cause {
		case nil:
		case stopped{}:
			err = ctx.Err()
		default:
			panic(cause)
		}
	}()
	return compute(context.WithValue(ctx, teamKey{}, Team{TeamOf(ctx).threads, s}))
}

func (t Team) leaveIfStopped() {
	if t.stop == nil || t.stop.over.Load() {
		return
	}
	select {
	case <-t.stop.signal:
		panic(stopped{})
	default:
	}
}
