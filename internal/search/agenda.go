package search

import (
	"math/bits"

	"github.com/coterie-graph/coterie/internal/base/seeded"
)

// The sizes of a seating, as powers of two.
const (
	linksPerBatchBits = 16 // a batch of half as many links or more repays waking the threads
	fewestBatchesBits = 6  // with 64 batches, few neighbours choose at the same moment
	mostBatchesBits   = 10 // more would keep neighbours no further apart that matters
	fewestRunsBits    = 12 // a small graph has short runs, or its order would hardly be random
	longestRunBits    = 5  // 32 nodes fill whole cache lines in every array
)

// seating gives each node a batch, and a seat in it. It deals runs of consecutive nodes, whose data
// lies together in memory. A block has one run for each batch, and is dealt from a hashed batch on.
// Shifts are taken modulo 32, which spares the compiler a check on each.
type seating struct {
	batchBits, runBits uint32
	multiplier         uint32 // odd, for multiplicative hashing
}

func newSeating(nodes, links int, seed seeded.Source) seating {
	batchBits := min(max(bits.Len(uint(links>>linksPerBatchBits)), fewestBatchesBits), mostBatchesBits)
	batchBits = min(batchBits, bits.Len(uint(nodes))) // empty batches are most of a tiny network's time
	runBits := min(bits.Len(uint(nodes>>fewestRunsBits)), longestRunBits)
	return seating{uint32(batchBits), uint32(runBits), uint32(seed.Hash(0)) | 1}
}

func (s seating) batches() uint32 { return 1 << (s.batchBits % 32) }

// firstBatch takes the top bits of the product, which are the well mixed ones.
func (s seating) firstBatch(block uint32) uint32 {
	return (block + 1) * s.multiplier >> (32 - mostBatchesBits)
}

// place returns v's batch and its seat there.
func (s seating) place(v int32) (batch, seat uint32) {
	runBits := s.runBits % 32
	run := uint32(v) >> runBits
	block := run >> (s.batchBits % 32)
	return (run + s.firstBatch(block)) % s.batches(), block<<runBits | uint32(v)%(1<<runBits)
}

// node is the inverse of place.
func (s seating) node(batch, seat uint32) uint32 {
	runBits := s.runBits % 32
	block := seat >> runBits
	run := block<<(s.batchBits%32) | (batch-s.firstBatch(block))%s.batches()
	return run<<runBits | seat%(1<<runBits)
}

// agenda is the set of nodes that wait for their turn, batch by batch.
type agenda struct {
	seating
	wordsPerBatch int
	waiting       [][]uint64 // a bit for each seat; every worker has its own, so none needs a lock
}

// newAgenda returns an agenda on which all nodes wait.
func newAgenda(nodes, links, workers int, seed seeded.Source) *agenda {
	a := &agenda{seating: newSeating(nodes, links, seed), waiting: make([][]uint64, workers)}
	a.wordsPerBatch = nodes>>a.batchBits/64 + 1
	for worker := range a.waiting {
		a.waiting[worker] = make([]uint64, a.wordsPerBatch<<a.batchBits)
	}
	seats := (nodes>>(a.batchBits+a.runBits) + 1) << a.runBits
	for word := range a.waiting[0] {
		a.waiting[0][word] = 1<<min(max(seats-64*(word%a.wordsPerBatch), 0), 64) - 1
	}
	return a
}

// markIf puts the node in a seat on the agenda if wanted, without a branch to mispredict.
func (a *agenda) markIf(wanted bool, worker int, batch, seat uint32) {
	a.waiting[worker][int(batch)*a.wordsPerBatch+int(seat/64)] |= uint64(bit(wanted)) << (seat % 64)
}

// take removes a batch's waiting nodes, and appends their seats, ascending.
func (a *agenda) take(seats []uint32, batch uint32) []uint32 {
	for word := range a.wordsPerBatch {
		var taken uint64
		for _, waiting := range a.waiting {
			taken |= waiting[int(batch)*a.wordsPerBatch+word]
			waiting[int(batch)*a.wordsPerBatch+word] = 0
		}
		for ; taken != 0; taken &= taken - 1 {
			seats = append(seats, uint32(64*word+bits.TrailingZeros64(taken)))
		}
	}
	return seats
}
