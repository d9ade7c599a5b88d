package chain

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/mr/job"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/store"
)

// counting is an engine whose every job adds its side file's number to its input's.
type counting struct {
	files  store.Store
	ran    []string
	failAt string
	after  func(j job.Job) // may be nil
	note   string          // goes into every summary
}

func on(root string) *counting { return &counting{files: store.Disk(root)} }

func (e *counting) Store() store.Store { return e.files }

func (e *counting) Run(_ context.Context, j job.Job) (job.Stats, error) {
	if _, err := e.files.Stat(j.Output); err == nil {
		return job.Stats{}, errors.New("the output exists")
	}
	var total, step int
	input, err := store.Read(e.files, path.Join(j.Inputs[0], "part-00000"))
	side, sideErr := store.Read(e.files, j.Sides[0].Path)
	if err := errors.Join(err, sideErr); err != nil {
		return job.Stats{}, err
	}
	// Like a stage, it takes an empty input for no records.
	_, _ = fmt.Sscanf(string(input), "a0\t%d", &total)
	_, _ = fmt.Sscan(string(side), &step)
	err = errors.Join(
		store.WriteBytes(e.files, path.Join(j.Output, "part-00000"), fmt.Appendf(nil, "a0\t%d\n#n\t%d\n#note\t%s\n", total+step, step, e.note)),
		store.WriteBytes(e.files, path.Join(j.Output, "part-00001"), []byte("a1\t0\n#n\t1\n")))
	e.ran = append(e.ran, j.Name)
	if j.Name == e.failAt {
		err = errors.New("a task failed")
	}
	if e.after != nil {
		e.after(j)
	}
	return job.Stats{Mappers: 2}, err
}

// rightTotal is what addUp gives: the input's 100, and the steps 0 to 3.
const rightTotal = 106

// driver describes a run of four jobs.
type driver struct {
	Run
	input   string
	renamed int // the jobs from this one on have another argument, unless it is 0
	log     *progress.Log
}

func (d driver) addUp(t *testing.T, engine *counting) (total int64, err error) {
	d.Command, d.Input = "count", "graph"
	c, err := Open(t.Context(), engine, d.Run, d.log)
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, c.Close(err)) }()
	staged, err := c.StageInput(func(w *bufio.Writer) (string, error) {
		_, err := w.WriteString("a0\t100\n")
		return cmp.Or(d.input, "abc"), err
	})
	if err != nil {
		return 0, err
	}
	err = c.Drive(func() error {
		data := staged
		for n := int64(0); n < 4; {
			step := Step{Name: "add", Inputs: []Data{data}, Sides: []Side{{Name: "n", Bytes: fmt.Append(nil, n)}}}
			if d.renamed > 0 && int(n)+1 >= d.renamed {
				step.Mapper = job.Run("adder", "--better")
			}
			output, err := c.Run(t.Context(), step)
			if err != nil {
				return err
			}
			n, err = output.Summary.Total("n")
			if err := errors.Join(err, c.Drop(data)); err != nil {
				return err
			}
			data = output.Data
		}
		total = 0
		return c.Each(data, func(_ int32, r *record.Reader) error {
			total += r.Int()
			return nil
		})
	})
	return total, err
}

// interrupted returns a work folder whose run failed in the given job, and the folder above it.
func interrupted(t *testing.T, run Run, failAt string) (root, folder string) {
	root = t.TempDir()
	_, err := driver{Run: run}.addUp(t, &counting{files: store.Disk(root), failAt: failAt})
	require.ErrorContains(t, err, "job "+failAt+": a task failed")
	return root, path.Join(root, entries(t, root)[0])
}

func entries(t *testing.T, folder string) (names []string) {
	list, err := os.ReadDir(folder)
	require.NoError(t, err)
	for _, entry := range list {
		names = append(names, entry.Name())
	}
	return names
}

func TestResume(t *testing.T) {
	run := Run{Options: []byte(`{"k":1}`), Tasks: Tasks{TaskEdges: 10}}
	root, folder := interrupted(t, run, "003-add")
	assert.Equal(t, []string{"002-add", "003-add", "003-add-sides", "ledger", "owners", manifestFile}, entries(t, folder))

	engine := on(root)
	run.Resume = true
	for change, attempt := range map[string]driver{
		"the input changed":        {Run: run, input: "abd"},
		"the options changed":      {Run: Run{Options: []byte(`{"k":2}`), Tasks: run.Tasks, Resume: true}},
		"the task options changed": {Run: Run{Options: run.Options, Tasks: Tasks{TaskEdges: 11}, Resume: true}},
	} {
		_, err := attempt.addUp(t, engine)
		require.ErrorContains(t, err, change)
		assert.True(t, usage.Is(err))
	}

	total, err := driver{Run: run}.addUp(t, engine)
	require.NoError(t, err)
	assert.EqualValues(t, rightTotal, total)
	assert.Equal(t, []string{"003-add", "004-add"}, engine.ran)
	assert.Empty(t, entries(t, root))
}

func TestOptionsAddedSinceMayBeAtTheirDefaults(t *testing.T) {
	const defaults = `{"method":{"k":0,"seed":1,"effort":"normal"},"input":{}}`
	earlier := manifest{FormatVersion: 1, Options: []byte(`{"method":{"k":2,"seed":9007199254740993,"paper":false},"input":{}}`)}
	for options, same := range map[string]bool{
		`{"input":{"sheet":""},"method":{"seed":9007199254740993,"k":2,"effort":"normal","levels":false,"more":{"x":0}}}`: true,
		`{"method":{"k":2,"seed":9007199254740993,"effort":"high"},"input":{}}`:                                           false,
		`{"method":{"k":2,"seed":9007199254740993,"effort":""},"input":{}}`:                                               false,
		`{"method":{"k":2,"seed":9007199254740992},"input":{}}`:                                                           false,
		`{"method":{"seed":9007199254740993},"input":{}}`:                                                                 false,
		`{"method":{"k":2,"seed":9007199254740993},"input":{},"start":{"sha256":"ab"}}`:                                   false,
	} {
		assert.Equal(t, same, Run{Options: []byte(options), Defaults: []byte(defaults)}.changeFrom(earlier) == "", options)
	}
}

func TestAKeptRunIsWholeAndNotResumed(t *testing.T) {
	root := t.TempDir()
	for range 2 {
		engine := on(root)
		_, err := driver{Run: Run{Keep: true, Resume: true}}.addUp(t, engine)
		require.NoError(t, err)
		assert.Len(t, engine.ran, 4)
	}
	require.Len(t, entries(t, root), 2)
	assert.Subset(t, entries(t, path.Join(root, entries(t, root)[0])), []string{"000-input", "001-add", "001-add-sides", "004-add"})
}

func TestDropStaysInsideTheWorkFolder(t *testing.T) {
	c, err := Open(t.Context(), on(t.TempDir()), Run{Command: "x", Options: []byte("{}")}, nil)
	require.NoError(t, err)
	for _, outside := range []string{"other", c.folder, c.folder + "/../other", c.folder + "/.."} {
		assert.ErrorContains(t, c.Drop(Data(outside)), "refusing", outside)
	}
}

// The count decides a spread search's result, and which earlier jobs a resumed run keeps.
func TestReducersAreJustEnoughToHoldBothEndsOfEveryEdge(t *testing.T) {
	for edges, want := range map[int64]int{0: 2, 100: 2, 101: 3, 150: 3, 151: 4} {
		assert.Equal(t, want, Tasks{TaskEdges: 100}.Sized(edges).Reducers, edges)
	}
	assert.Equal(t, 1, Tasks{Reducers: 1, TaskEdges: 100}.Sized(1000).Reducers)
}
