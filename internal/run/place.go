package run

import (
	"context"
	"io"
	"regexp"
	"strings"

	"github.com/coterie-graph/coterie/hadoop/dfs"
	"github.com/coterie-graph/coterie/hadoop/site"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/store"
	"github.com/coterie-graph/coterie/internal/store/s3"
)

var urlScheme = regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9+]+://`)

// Places resolves the paths that users give, and keeps the connections that this takes.
// The zero value is ready.
type Places struct {
	connections map[string]connection // by the address of their roots
}

type connection interface {
	store.Store
	io.Closer
}

// Find resolves a path. The place is usable until ctx ends or the Places are closed.
func (p *Places) Find(ctx context.Context, path string) (store.Place, error) {
	if address, inHDFS := dfs.Parse(path); inHDFS {
		return p.within("hdfs://"+address.Service, address.Path, func() (connection, error) {
			config, err := site.Load()
			if err != nil {
				return nil, err
			}
			return dfs.Connect(ctx, config, dfs.Address{Service: address.Service, Path: "/"})
		})
	}
	if address, inS3 := s3.Parse(path); inS3 {
		root := s3.Address{Scheme: address.Scheme, Bucket: address.Bucket, Path: "/"}
		return p.within(root.String(), address.Path, func() (connection, error) { return s3.Connect(ctx, root) })
	}
	if local, ok := strings.CutPrefix(path, "file:///"); ok {
		path = "/" + local
	} else if scheme := urlScheme.FindString(path); scheme != "" {
		return store.Place{}, usage.At(path, 0, "coterie cannot reach %s addresses; give a local path, or an hdfs:// or s3:// one", scheme)
	}
	return store.Place{Store: store.Disk(""), Path: path}, nil
}

// within returns a place under a root, to which it connects the first time.
func (p *Places) within(root, path string, connect func() (connection, error)) (store.Place, error) {
	if p.connections == nil {
		p.connections = map[string]connection{}
	}
	if p.connections[root] == nil {
		connected, err := connect()
		if err != nil {
			return store.Place{}, err
		}
		p.connections[root] = connected
	}
	return store.Place{Store: p.connections[root], Path: path}, nil
}

// Close ends the connections. It reports nothing, as every file was whole when it was closed itself.
func (p *Places) Close() {
	for _, connected := range p.connections {
		_ = connected.Close()
	}
	p.connections = nil
}
