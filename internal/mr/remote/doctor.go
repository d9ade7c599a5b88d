package remote

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/coterie-graph/coterie/internal/store"
)

// Finding is the outcome of one of a doctor's checks.
type Finding struct {
	Check   string
	Detail  string // what was found, if the check passed
	Problem error  // what is wrong and how to mend it, or ErrSkipped
}

// ErrSkipped is the Problem of a check that an earlier failure rules out.
var ErrSkipped = errors.New("an earlier check has to pass first")

// Patience is how long a queue may keep a doctor waiting.
const Patience = 5 * time.Minute

// Checker returns a function that runs a check if it is possible, tells the finding, and reports whether it passed.
func Checker(ctx context.Context, tell func(Finding)) func(name string, possible bool, run func() (string, error)) bool {
	return func(name string, possible bool, run func() (string, error)) bool {
		finding := Finding{Check: name, Problem: ErrSkipped}
		if possible {
			finding.Detail, finding.Problem = run()
		}
		if ctx.Err() == nil {
			tell(finding)
		}
		return finding.Problem == nil && ctx.Err() == nil
	}
}

// ProbeText is the input of a doctor's tiny job, in sorted lines.
const ProbeText = "a\t1\nb\t2\n"

// SortedOutput returns the lines of a tiny job's output, sorted and joined again.
func SortedOutput(files store.Store, output string) (string, error) {
	parts, err := store.Parts(files, output)
	if err != nil {
		return "", err
	}
	var lines []string
	for _, part := range parts {
		text, err := store.Read(files, part.Path)
		if err != nil {
			return "", err
		}
		lines = slices.AppendSeq(lines, strings.Lines(string(text)))
	}
	slices.Sort(lines)
	return strings.Join(lines, ""), nil
}
