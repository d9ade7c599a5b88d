package main

import (
	"github.com/urfave/cli/v2"

	"github.com/coterie-graph/coterie/internal/store"
)

// place resolves a path that the user typed.
func place(_ *cli.Context, path string) (store.Place, error) {
	return store.Place{Store: store.Disk(""), Path: path}, nil
}
