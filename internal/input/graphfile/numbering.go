package graphfile

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"strconv"

	"github.com/coterie-graph/coterie/internal/base/parallel"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/graph"
)

// numberNodes puts all ids in order, and turns every token into its node's number.
func numberNodes(team parallel.Team, shards []*shard) (ids graph.Texts, err error) {
	var runs []tokenRun
	tables := make([]*interner, len(shards))
	for i, s := range shards {
		runs, tables[i] = append(runs, s.runs(i)...), &s.ids
	}
	numbers, united := newNumberSet(team, runs), unite(tables)
	texts := &tables[0].texts
	if len(numbers.ascending)+texts.Len() > maxNodes {
		return ids, usage.Errorf("the graph has more than %d nodes, which is the limit", maxNodes)
	}
	ids, ofRank, ofText := mergeIDs(team, numbers.ascending, texts)
	for _, own := range united {
		for i, text := range own {
			own[i] = ofText[text]
		}
	}
	eachRun(team, runs, func(_ int, run tokenRun) {
		tokens, ofOwnText := run.tokens, united[run.shard]
		for i := 0; i < len(tokens); i += run.step {
			switch t := tokens[i]; {
			case t < 0:
				tokens[i] = ofOwnText[^t]
			case ofRank == nil:
				tokens[i] = numbers.rank(t)
			default:
				tokens[i] = ofRank[numbers.rank(t)]
			}
		}
	})
	return ids, nil
}

// mergeIDs lists the numbers and the texts together in order, and returns where each went.
// ofRank is nil if there are no texts, when the numbers keep their ranks.
func mergeIDs(team parallel.Team, numbers []int32, texts *graph.Texts) (ids graph.Texts, ofRank, ofText []int32) {
	if texts.Len() == 0 {
		return spellNumbers(team, numbers), nil, nil
	}
	size := len(texts.Bytes)
	if len(numbers) > 0 {
		size += len(numbers) * len(strconv.Itoa(int(numbers[len(numbers)-1])))
	}
	ids = graph.Texts{Bytes: make([]byte, 0, size), Ends: make([]int, 0, len(numbers)+texts.Len())}
	waiting := sortIDs(texts)
	ofText = make([]int32, len(waiting))
	takeText := func() {
		ofText[waiting[0].number] = int32(ids.Len())
		ids.Append(texts.At(waiting[0].number))
		waiting = waiting[1:]
	}
	var digits []byte
	for _, number := range numbers {
		digits = strconv.AppendInt(digits[:0], int64(number), 10)
		for len(waiting) > 0 && graph.CompareIDs(texts.At(waiting[0].number), digits) < 0 {
			takeText()
		}
		ofRank = append(ofRank, int32(ids.Len()))
		ids.Append(digits)
	}
	for len(waiting) > 0 {
		takeText()
	}
	return ids, ofRank, ofText
}

// spellNumbers writes ascending numbers in digits, on all cores.
func spellNumbers(team parallel.Team, numbers []int32) graph.Texts {
	// start counts a digit for each number before the ith, one more for each from 10 on, and so forth.
	start := func(i int) int {
		bytes := i
		for power := int64(10); power <= math.MaxInt32; power *= 10 {
			shorter, _ := slices.BinarySearch(numbers[:i], int32(power))
			bytes += i - shorter
		}
		return bytes
	}
	ids := graph.Texts{Bytes: make([]byte, start(len(numbers))), Ends: make([]int, len(numbers))}
	team.For(len(numbers), 1<<13, func(_, lo, hi int) {
		written := ids.Bytes[:start(lo)]
		for i := lo; i < hi; i++ {
			written = strconv.AppendInt(written, int64(numbers[i]), 10)
			ids.Ends[i] = len(written)
		}
	})
	return ids
}

// sortKey holds enough of an id that most comparisons need not fetch its text.
type sortKey struct {
	head           [2]uint64
	length, number int32
}

func sortIDs(texts *graph.Texts) []sortKey {
	keys := make([]sortKey, texts.Len())
	for i := range keys {
		var head [16]byte
		text := texts.At(int32(i))
		copy(head[:], text)
		keys[i] = sortKey{[2]uint64{binary.BigEndian.Uint64(head[:8]), binary.BigEndian.Uint64(head[8:])}, int32(len(text)), int32(i)}
	}
	slices.SortFunc(keys, func(a, b sortKey) int {
		switch {
		case a.length != b.length:
			return int(a.length - b.length)
		case a.head[0] != b.head[0]:
			return cmp.Compare(a.head[0], b.head[0])
		case a.head[1] != b.head[1]:
			return cmp.Compare(a.head[1], b.head[1])
		}
		return graph.CompareIDs(texts.At(a.number), texts.At(b.number))
	})
	return keys
}
