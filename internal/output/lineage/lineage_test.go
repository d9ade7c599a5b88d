package lineage

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/finding"
	"github.com/coterie-graph/coterie/internal/output/result"
	"github.com/coterie-graph/coterie/internal/store"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// update continues an earlier table with communities that are given as their members' one-letter
// ids. It returns the number of each, and the rows of changes.tsv.
func update(t *testing.T, earlierRows string, communities ...string) (numbers []int32, u *Update, changes []string) {
	network := &graph.Network{}
	var labels []int32
	for _, id := range slices.Sorted(slices.Values([]byte(strings.Join(communities, "")))) {
		network.IDs.Append([]byte{id})
		labels = append(labels, int32(slices.IndexFunc(communities, func(c string) bool { return strings.IndexByte(c, id) >= 0 })))
	}
	earlier, _, err := Read(t.Context(), store.Place{Store: store.Memory{"e": []byte("node\tcommunity\n" + earlierRows)}, Path: "e"}, "")
	require.NoError(t, err)
	_, err = earlier.Join(result.NamesOf(network), len(labels))
	require.NoError(t, err)
	found, err := result.New(&finding.Outcome{Members: finding.Partition(labels)}, result.NamesOf(network))
	require.NoError(t, err)
	u, err = earlier.Continue(found)
	require.NoError(t, err)
	for label := range communities {
		numbers = append(numbers, found.Number(int32(label)))
	}
	var text strings.Builder
	w := bufio.NewWriter(&text)
	require.NoError(t, errors.Join(u.WriteChanges(w), w.Flush()))
	for line := range strings.Lines(text.String()) {
		changes = append(changes, strings.Join(strings.Fields(line), " "))
	}
	return numbers, u, changes[1:]
}

// rows returns the table of communities such as "7=abc".
func rows(communities ...string) (table string) {
	for _, community := range communities {
		cut := strings.LastIndex(community, "=")
		for _, id := range community[cut+1:] {
			table += fmt.Sprintf("%c\t%s\n", id, community[:cut])
		}
	}
	return table
}

func TestEveryKindOfChange(t *testing.T) {
	numbers, u, changes := update(t, rows("0=ab", "2=cdefg", "3=hij", "4=kl", "5=mno", "6=pq", "7=rs", "20=tu"),
		"ab", "cde", "fg", "hijkl", "mn", "pqv", "rw", "xyz")
	assert.Equal(t, []int32{0, 2, 22, 3, 5, 6, 7, 21}, numbers, "new numbers follow the highest, though that has died")
	assert.Equal(t, []string{
		"2 split 5 3 0 2 22", "3 merged 3 5 2 0 4", "4 merged 2 0 0 2 3", "5 shrank 3 2 0 1", "6 grew 2 3 1 0",
		"7 swapped 2 2 1 1", "20 died 2 0 0 2", "21 born 0 3 3 0", "22 split 0 2 2 0 2",
	}, changes)
	assert.Equal(t, int32(22), u.Highest)
	assert.InDelta(t, 13.0/17, u.Stayed, 1e-12)
}

func TestAStrayMemberPassesNoNumberOn(t *testing.T) {
	numbers, _, _ := update(t, rows("1=abcdefgh", "2=ijk"), "abcdefghij", "kxyz")
	assert.Equal(t, []int32{1, 3}, numbers)
}

func TestExactlyHalfIsEnough(t *testing.T) {
	_, _, changes := update(t, rows("1=abcd", "2=efgh", "3=ijkl", "4=mnop"), "efghab", "ijklc", "mnopd")
	assert.Equal(t, "1 merged 4 0 0 4 2", changes[0], "half of 1 went to 2")
	_, _, changes = update(t, rows("1=abcdefg"), "abcde", "fgxy")
	assert.Equal(t, "2 split 0 4 4 0 1", changes[1], "half of 2 came from 1")
}

func TestNamedCommunitiesGetNumbersAndStayText(t *testing.T) {
	numbers, u, changes := update(t, rows("=1+1=abc", "red=de"), "abc", "de")
	assert.Equal(t, []int32{1, 2}, numbers)
	assert.Equal(t, []string{"1 renamed 3 3 0 0 '=1+1", "2 renamed 2 2 0 0 red"}, changes)
	assert.InDelta(t, 1, u.Stayed, 0)
}

func TestNumbersAreDistinctAndIgnoreTheOrderOfRows(t *testing.T) {
	const ids = "abcdefghijklmnopqrstuvwxyz"
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		var lines []string
		later := make([]string, 6)
		for _, id := range ids {
			lines = append(lines, fmt.Sprintf("%c\t%d\n", id, 1+random.IntN(7)))
			later[random.IntN(len(later))] += string(id)
		}
		later = slices.DeleteFunc(later, func(c string) bool { return c == "" })
		numbers, _, changes := update(t, strings.Join(lines, ""), later...)
		assert.Len(t, slices.Compact(slices.Sorted(slices.Values(numbers))), len(later))

		random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		again, _, changesAgain := update(t, strings.Join(lines, "")+lines[0], later...)
		require.Equal(t, numbers, again)
		require.Equal(t, changes, changesAgain)
	}
}
