// Lbcd-join-reducer joins the communities of a partition for as long as that shortens the graph's description.
package main

import (
	"github.com/coterie-graph/coterie/internal/method/lbcd/block"
	"github.com/coterie-graph/coterie/internal/mr/stage"
)

func main() {
	stage.Main(stage.Help{
		About:  "Holds the graph of the communities, and names those that join another. It is its job's only reducer,\nand reads the side \"census\".",
		Input:  block.TieFormat,
		Output: block.JoinFormat + "\n#census  sums",
	}, block.Join)
}
