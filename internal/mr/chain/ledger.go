package chain

import (
	"bufio"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/store"
)

const ledgerFolder = "ledger"

// Finished is a job as run.json reports it.
type Finished struct {
	Name    string  `json:"name"`
	Seconds float64 `json:"seconds"`
	job.Stats
}

// entry is the ledger's file on one finished job. Format 1 has no Digest and no Files.
type entry struct {
	Finished
	Programs []job.Program  `json:"programs"`
	Summary  record.Summary `json:"summary"`
	Digest   string         `json:"digest"`
	Files    inventory      `json:"files"`
}

// digestOf sums up all that decides a job's output, the jobs before it included.
func (c *Chain) digestOf(p planned) string {
	origin := func(data Data) string {
		if d := c.data[data]; d != nil {
			return d.name
		}
		return ""
	}
	text := fmt.Appendf(nil, "%s %s %q %d %d", c.digest, p.name, p.programs(), p.KeyFields, p.Reducers)
	for _, input := range p.Inputs {
		text = fmt.Appendf(text, " %q", origin(input))
	}
	for _, side := range p.Sides {
		text = fmt.Appendf(text, " %q %q %x", side.Name, origin(side.From), sha256.Sum256(side.Bytes))
	}
	return fmt.Sprintf("%.16x", sha256.Sum256(text))
}

func (e entry) describes(p planned) bool {
	if e.Digest != "" {
		return e.Digest == p.digest
	}
	same := func(a, b job.Program) bool { return a.Name == b.Name && slices.Equal(a.Args, b.Args) }
	return e.Name == p.name && e.Reducers == p.Reducers && slices.EqualFunc(e.Programs, p.programs(), same)
}

func (c *Chain) ledgerPath(number int) string {
	return path.Join(c.folder, ledgerFolder, fmt.Sprintf("%03d.json", number))
}

// recall returns the ledger's entry on a job, if it has one of the same meaning.
func (c *Chain) recall(p planned) (e entry, found bool, err error) {
	if !c.replaying {
		return e, false, nil
	}
	data, err := store.Read(c.Store(), c.ledgerPath(p.number))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return e, false, nil
	case err != nil:
		return e, false, err
	case json.Unmarshal(data, &e) != nil:
		c.Log.Notef("%s is damaged; redoing the run from job %s", c.Store().Locate(c.ledgerPath(p.number)), p.name)
		return e, false, nil //nolint:nilerr // the job is redone
	case !e.describes(p):
		c.Log.Notef("the earlier run's job %s is not the one needed now; redoing the run from job %s", e.Name, p.name)
		return e, false, nil
	}
	if e.Files.Folder == "" {
		e.Files.Folder = e.Name
	}
	c.Log.Statusf("job %s was finished earlier", p.name)
	return e, true, nil
}

// forgetFrom deletes the entries and the files of the jobs from the given one on.
func (c *Chain) forgetFrom(first int) error {
	var stale []string
	for _, folder := range []string{c.folder, path.Join(c.folder, ledgerFolder)} {
		files, err := c.Store().List(folder)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		for _, file := range files {
			digits := file.Name()[:max(strings.IndexAny(file.Name(), "-."), 0)]
			if number, err := strconv.Atoi(digits); err == nil && number >= first {
				stale = append(stale, path.Join(folder, file.Name()))
			}
		}
	}
	// Whatever was listed before this check is no successor's.
	if err := c.claim.Check(); err != nil {
		return err
	}
	// The last entry goes first, so that an interruption leaves a ledger without gaps.
	for _, name := range slices.Backward(stale) {
		if err := c.Store().RemoveAll(name); err != nil {
			return err
		}
	}
	return nil
}

// Reject takes the last job out of the ledger, as its output failed a check, so that a resumed
// run does not repeat the failure. It returns the reason.
func (c *Chain) Reject(reason error) error {
	return errors.Join(reason, c.forgetFrom(len(c.finished)))
}

// RejectFrom is Reject for data that later jobs may have followed. It takes those out too.
func (c *Chain) RejectFrom(data Data, reason error) error {
	d := c.data[data]
	if d == nil {
		return reason
	}
	return errors.Join(reason, c.forgetFrom(max(d.number, 1)))
}

// commit writes an entry or the manifest. If it succeeds, every later owner of the folder sees the file.
func commit[T entry | manifest](c *Chain, file string, value T) error {
	if err := c.claim.Check(); err != nil {
		return err
	}
	if err := store.WriteWhole(c.Store(), file, func(w *bufio.Writer) error { return json.NewEncoder(w).Encode(value) }); err != nil {
		return err
	}
	return c.claim.Check()
}
