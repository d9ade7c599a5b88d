package shard

import (
	"flag"
	"fmt"
	"strconv"

	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/mr/record"
)

// A large level is dealt out in blocks, which tell each other of the partition in letters. A letter's
// last field is a list of numbers, in which the items that its format names come again and again.
const (
	// LabelsFormat goes to each block that names the nodes.
	LabelsFormat = "to  n  from  node|module|…"
	// SharesFormat goes to the block that adds up the modules. The readers are the blocks that will need the total.
	SharesFormat = "to  s  from  module|visits|exit|enter|visits|exit|enter|count|readers…|…"
	// TotalsFormat goes to those readers.
	TotalsFormat = "to  t  from  module|visits|exit|enter|…"
	// BlockRowFormat is a row in its block.
	BlockRowFormat = "block  " + RowFormat
)

// The tags of letters. They sort after any key of a node, and so a block's rows come first.
const (
	LabelsTag = 'n'
	SharesTag = 's'
	TotalsTag = 't'
)

// BlockKeyFields sorts records by route and block, and then by node and piece or by tag and sender.
const BlockKeyFields = 4

// Blocks deals out spans of consecutive nodes in turn, as they are often neighbours.
type Blocks struct{ Count, Span int }

// BlockFlags declares the flags that Args sets.
func BlockFlags() *Blocks {
	b := new(Blocks)
	flag.IntVar(&b.Count, "blocks", 1, "the `number` of blocks")
	flag.IntVar(&b.Span, "span", 1, "keep `N` consecutive nodes together")
	return b
}

// Args returns the blocks as arguments of a stage.
func (b Blocks) Args() []string {
	return []string{fmt.Sprint("--blocks=", b.Count), fmt.Sprint("--span=", b.Span)}
}

// Check refuses flags that describe no blocks.
func (b Blocks) Check() error {
	if b.Count < 1 || b.Span < 1 {
		return usage.Errorf("--blocks and --span must be at least 1")
	}
	return nil
}

// Of returns the block of a node, which also adds up the module of that number.
func (b Blocks) Of(id int32) int32 { return int32(uint32(id) / uint32(b.Span) % uint32(b.Count)) }

// letterBytes makes letters so long that sorting them costs nothing, and so short that a thousand fit in memory.
const letterBytes = 1 << 15

// Outbox gathers the items that one block sends to others under one tag.
type Outbox struct {
	out   *record.Writer
	tag   byte
	from  int32
	lists [][]byte
	item  []byte
}

// Outbox returns an empty Outbox.
func (b Blocks) Outbox(out *record.Writer, tag byte, from int32) *Outbox {
	return &Outbox{out: out, tag: tag, from: from, lists: make([][]byte, b.Count)}
}

// Compose sets the item that Send sends.
func (o *Outbox) Compose(numbers ...int64) {
	o.item = o.item[:0]
	for _, number := range numbers {
		o.item = append(strconv.AppendInt(o.item, number, 10), '|')
	}
}

// Send adds the item to a block's letter.
func (o *Outbox) Send(to int32) {
	o.lists[to] = append(o.lists[to], o.item...)
	if len(o.lists[to]) >= letterBytes {
		o.write(to)
	}
}

// Close writes the letters that are left.
func (o *Outbox) Close() {
	for to, list := range o.lists {
		if len(list) > 0 {
			o.write(int32(to))
		}
	}
}

func (o *Outbox) write(to int32) {
	list := o.lists[to]
	o.out.Key(to).Tag(o.tag).Key(o.from).Text(list[:len(list)-1]).End()
	o.lists[to] = list[:0]
}

// Letter is a letter being read.
type Letter struct {
	From    int32
	numbers []int64
}

// Read takes the sender and the list from a record whose tag has been read.
func (l *Letter) Read(r *record.Reader) { l.From, l.numbers = r.Node(), r.Ints(l.numbers[:0]) }

// Each calls visit for each item of so many numbers.
func (l *Letter) Each(r *record.Reader, size int, visit func(item []int64)) {
	if len(l.numbers)%size != 0 {
		r.Failf("the letter's last item is cut short")
		return
	}
	for at := 0; at < len(l.numbers); at += size {
		visit(l.numbers[at : at+size])
	}
}

// IsLetter reports whether the next field of r is a letter's tag, and returns that.
func IsLetter(r *record.Reader) (tag byte, is bool) {
	if rest := r.Peek(); len(rest) > 1 && rest[1] == '\t' && rest[0] >= LabelsTag {
		return r.Tag(), true
	}
	return 0, false
}
