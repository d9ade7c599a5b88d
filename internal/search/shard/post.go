package shard

import (
	"math"
	"math/bits"
	"slices"

	"github.com/coterie-graph/coterie/internal/base/hugepage"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/graph/contract"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/search"
)

// readers is a set of blocks. It is written as words: 2³²·i plus a bit for each of the blocks from 32·i on.
type readers struct {
	masks []uint32
	used  []int32 // the masks that are not 0
}

const wordBlocks = 32

func newReaders(b Blocks) *readers { return &readers{masks: make([]uint32, b.Count/wordBlocks+1)} }

func (r *readers) addMask(index int32, mask uint32) {
	if r.masks[index] == 0 {
		r.used = append(r.used, index)
	}
	r.masks[index] |= mask
}

func (r *readers) add(block int32) { r.addMask(block/wordBlocks, 1<<(uint32(block)%wordBlocks)) }

func (r *readers) addWord(word int64) { r.addMask(int32(word>>wordBlocks), uint32(word)) }

// take empties the set, and appends its words.
func (r *readers) take(words []int64) []int64 {
	for _, index := range r.used {
		words, r.masks[index] = append(words, int64(index)<<wordBlocks|int64(r.masks[index])), 0
	}
	r.used = r.used[:0]
	return words
}

// sendToAll sends the item to the blocks of some words.
func (o *Outbox) sendToAll(words []int64) {
	for _, word := range words {
		for mask := uint32(word); mask != 0; mask &= mask - 1 {
			o.Send(int32(word>>wordBlocks)*wordBlocks + int32(bits.TrailingZeros32(mask)))
		}
	}
}

// WriteLetters is WriteState for a shard that is a block. A label goes to the blocks of the node and of its
// neighbours, and a hub's to all. Those blocks will need the total of its module too.
func (s *Shard) WriteLetters(out *record.Writer, b Blocks, from int32, shares []Share) {
	homes := make([]int32, s.Nodes())
	for v, id := range s.IDs {
		homes[v] = b.Of(id)
	}
	labels, sums := b.Outbox(out, LabelsTag, from), b.Outbox(out, SharesTag, from)
	ofNode, ofModule := newReaders(b), newReaders(b)
	var words []int64
	groups := contract.Group(s.Labels[:s.Rows()], len(shares))
	for module, share := range shares {
		id := s.Modules.IDs[module]
		for _, v := range groups.Members(module) {
			if s.Pieces[v] != 0 {
				continue
			}
			ofNode.add(from)
			for _, u := range s.Neighbours(v) {
				ofNode.add(homes[u])
			}
			if s.isHub(v) {
				for block := range int32(b.Count) {
					ofNode.add(block)
				}
			}
			words = ofNode.take(words[:0])
			labels.Compose(int64(s.IDs[v]), int64(id))
			labels.sendToAll(words)
			for _, word := range words {
				ofModule.addWord(word)
			}
		}
		if count := len(ofModule.used); count > 0 || share != (Share{}) {
			was, is := share.Before, share.After
			words = ofModule.take(append(words[:0], int64(id), was.Visits, was.Exit, was.Enter, is.Visits, is.Exit, is.Enter, int64(count)))
			sums.Compose(words...)
			sums.Send(b.Of(id))
		}
	}
	labels.Close()
	sums.Close()
}

// isHub reports whether a first piece is not the node's only one.
func (s *Shard) isHub(v int32) bool {
	_, scaled := slices.BinarySearch(s.hubs, v)
	return scaled || s.Strength(v) < s.Flows[v].Strength()
}

func flowOf(numbers []int64) search.Module {
	return search.Module{Visits: numbers[0], Exit: numbers[1], Enter: numbers[2]}
}

// EachShare calls visit for each item of a SharesFormat letter.
func (l *Letter) EachShare(r *record.Reader, visit func(module int32, share Share, readers []int64)) {
	const head = 8 // numbers before the readers, of which the last counts them
	for rest := l.numbers; len(rest) > 0; {
		if len(rest) < head || uint64(rest[0]) > math.MaxInt32 || uint64(rest[head-1]) > uint64(len(rest)-head) {
			r.Failf("an item of the letter is cut short, or names no module")
			return
		}
		end := head + int(rest[head-1])
		visit(int32(rest[0]), Share{flowOf(rest[1:]), flowOf(rest[4:])}, rest[head:end])
		rest = rest[end:]
	}
}

// PostOffice adds up the modules of one block.
type PostOffice struct {
	Blocks
	letter  Letter
	modules Numbers
	sums    []Share
	words   []int64 // of readers
	owners  []int32 // the module of each word
}

// Add takes a SharesFormat letter whose tag has been read.
func (p *PostOffice) Add(r *record.Reader) {
	p.letter.Read(r)
	p.letter.EachShare(r, func(id int32, share Share, readers []int64) {
		module := p.modules.Of(id)
		if int(module) == len(p.sums) {
			p.sums = append(p.sums, Share{})
		}
		sum := &p.sums[module]
		sum.Before, sum.After = sum.Before.Plus(share.Before, 0), sum.After.Plus(share.After, 0)
		for _, word := range readers {
			if word < 0 || word>>wordBlocks*wordBlocks+int64(bits.Len32(uint32(word))) > int64(p.Count) {
				r.Failf("%d names a reader beyond the %d blocks", word, p.Count)
				return
			}
			p.words, p.owners = append(p.words, word), append(p.owners, module)
		}
	})
}

// Close sends each total to its readers, and adds the modules as they were before the round to terms.
func (p *PostOffice) Close(out *record.Writer, from int32, objective *search.Objective, terms *search.Terms) {
	totals, all := p.Outbox(out, TotalsTag, from), newReaders(p.Blocks)
	groups := contract.Group(p.owners, len(p.sums))
	var words []int64
	// Letters come in no set order, which a sum of costs would show in its last digits.
	for _, id := range slices.Sorted(slices.Values(p.modules.IDs)) {
		module, _ := p.modules.Find(id)
		for _, word := range groups.Members(int(module)) {
			all.addWord(p.words[word])
		}
		sum := p.sums[module]
		terms.Add(objective, sum.Before)
		words = all.take(words[:0])
		totals.Compose(int64(id), sum.After.Visits, sum.After.Exit, sum.After.Enter)
		totals.sendToAll(words)
	}
	totals.Close()
}

// Inbox gives a block's shard the partition that its letters tell of: first all labels, and then all totals.
type Inbox struct {
	shard  *Shard
	letter Letter
	labels []int32 // by the single nodes' modules, until the totals begin
	totals []search.Module
	err    error
}

// NewInbox returns the Inbox of a shard whose nodes are still single.
func NewInbox(s *Shard) *Inbox { return &Inbox{shard: s, labels: s.unlabelled()} }

// Add takes a letter whose tag has been read.
func (in *Inbox) Add(tag byte, r *record.Reader) {
	in.letter.Read(r)
	modules := &in.shard.Modules
	switch {
	case tag == LabelsTag && in.totals == nil:
		in.letter.Each(r, 2, func(item []int64) {
			if node, wanted := modules.Find(int32(item[0])); wanted {
				in.labels[node] = int32(item[1])
			}
		})
	case tag == TotalsTag:
		in.endLabels()
		in.letter.Each(r, 4, func(item []int64) {
			if module, wanted := modules.Find(int32(item[0])); wanted {
				in.totals[module] = flowOf(item[1:])
			}
		})
	default:
		r.Failf("a block gets its rows, then labels, and then totals")
	}
}

func (in *Inbox) endLabels() {
	if in.totals == nil {
		in.err = in.shard.label(in.labels, "the post")
		in.totals = hugepage.Make[search.Module](len(in.shard.Modules.IDs))
	}
}

// Totals returns the whole flow of each of the shard's modules.
func (in *Inbox) Totals() ([]search.Module, error) {
	if in.totals == nil {
		return nil, usage.Errorf("the block of node %d has no letter of totals", in.shard.IDs[0])
	}
	return in.totals, in.err
}
