package graphfile

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"hash"
	"io"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/klauspost/compress/gzip"

	"github.com/coterie-graph/coterie/internal/store"
	"github.com/coterie-graph/coterie/internal/usage"
)

// Scan streams the input to sink.
func Scan(ctx context.Context, in Input, sink Sink) (Report, error) {
	report := Report{Format: EdgeList}
	sum := sha256.New()
	rows := 0
	edge := func(from, to []byte, weight float64) error {
		switch {
		case bytes.Equal(from, to):
			report.SelfLoops++
		case weight == 0:
			report.ZeroWeights++
		default:
			report.EdgeLines++
			return sink.Edge(from, to, weight)
		}
		return errors.Join(sink.Node(from), sink.Node(to))
	}
	interests := func(id, terms []byte) error {
		err := sink.Node(id)
		for _, term := range split(terms, "|") {
			report.InterestCount++
			err = errors.Join(err, sink.Interest(id, term))
		}
		return err
	}
	err := eachLine(ctx, in.Graph, sum, func(number int, line []byte) error {
		rows++
		id, rest, _ := bytes.Cut(line, []byte("\t"))
		if parts := bytes.Split(rest, []byte(",")); len(parts) == 6 {
			report.Format = GeoSimRecords
			err := interests(id, parts[1])
			for _, friend := range split(parts[0], "|") {
				err = errors.Join(err, edge(id, friend, 1))
			}
			if start := bytes.TrimSpace(parts[2]); len(start) > 0 {
				err = errors.Join(err, sink.Start(id, start))
			}
			return err
		}
		f := fields(line)
		switch {
		case len(f) == 0 || rows == 1 && isHeader(f):
			return nil
		case len(f) == 1:
			return sink.Node(f[0])
		case len(f) == 2:
			return edge(f[0], f[1], 1)
		}
		weight, err := strconv.ParseFloat(string(f[2]), 64)
		if err != nil || !(weight >= 0) || math.IsInf(weight, 0) {
			return usage.Errorf("%s:%d: weight %q must be a finite number, not negative", in.Graph, number, f[2])
		}
		report.Weighted = true
		return edge(f[0], f[1], weight)
	})
	if err == nil && in.Interests != nil {
		err = eachLine(ctx, *in.Interests, sum, func(_ int, line []byte) error {
			id, terms, _ := bytes.Cut(line, []byte("\t"))
			if string(id) == "node" {
				return nil
			}
			return interests(id, terms)
		})
	}
	if in.Options.Checksum {
		report.Checksum = hex.EncodeToString(sum.Sum(nil))
	}
	return report, err
}

// ReadCommunities calls visit for each node and community of it in a file, whose slices
// are valid only during the call. It returns sentences that say what it assumed.
func ReadCommunities(ctx context.Context, file store.Place, form CommunityForm, visit func(id, community []byte) error) (notes []string, err error) {
	first := true
	return nil, eachLine(ctx, file, sha256.New(), func(number int, line []byte) error {
		f := fields(line)
		header := first && isHeader(f)
		if first && form == "" && !header && len(f) != 2 {
			form = CommunityRows
		}
		first = false
		switch {
		case header:
			return nil
		case form == CommunityRows:
			for _, id := range f {
				if err := visit(id, strconv.AppendInt(nil, int64(number), 10)); err != nil {
					return err
				}
			}
			return nil
		case len(f) < 2:
			return usage.Errorf("%s:%d: %q has no community", file, number, line)
		}
		return visit(f[0], f[1])
	})
}

func isHeader(f [][]byte) bool {
	return len(f) > 1 && slices.Contains([]string{"source", "from", "node", "node_1"}, string(bytes.ToLower(f[0])))
}

func fields(line []byte) [][]byte {
	for _, separator := range []string{"\t", ","} {
		if bytes.Contains(line, []byte(separator)) {
			return split(line, separator)
		}
	}
	return bytes.Fields(line)
}

func split(text []byte, separator string) (parts [][]byte) {
	for part := range bytes.SplitSeq(text, []byte(separator)) {
		if part = bytes.TrimSpace(part); len(part) > 0 {
			parts = append(parts, part)
		}
	}
	return parts
}

func eachLine(ctx context.Context, place store.Place, sum hash.Hash, visit func(number int, line []byte) error) error {
	var raw io.Reader = os.Stdin
	if place.Path != "-" {
		file, err := place.Store.Open(place.Path)
		if err != nil {
			return usage.Errorf("%w", err)
		}
		defer func() { _ = file.Close() }()
		raw = file
	}
	buffered := bufio.NewReader(io.TeeReader(raw, sum))
	raw = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		var err error
		if raw, err = gzip.NewReader(raw); err != nil {
			return usage.Errorf("%s: %w", place, err)
		}
	}
	lines := bufio.NewScanner(raw)
	lines.Buffer(nil, 1<<28)
	empty := true
	for number := 1; lines.Scan() && ctx.Err() == nil; number++ {
		if line := bytes.TrimSpace(lines.Bytes()); len(line) > 0 && line[0] != '#' && line[0] != '%' {
			empty = false
			if err := visit(number, line); err != nil {
				return err
			}
		}
	}
	if err := errors.Join(ctx.Err(), lines.Err()); err != nil || !empty {
		return err
	}
	return usage.Errorf("%s is empty", place)
}
