package pagerank

// RankFormat describes the record that every round leaves for each node. The rank is a
// part of the Whole, and landing is t(v).
const RankFormat = "node  rank  landing  links"

// HistoryFormat is a RankFormat record of rounds that mix. It goes on with the ranks of the rounds before,
// and with what each round changed, the newest first.
const HistoryFormat = RankFormat + "  earlier-ranks  changes"

// The tags of the records that a round shuffles.
const (
	NodeTag  = 'n' // followed by the rest of the node's rank record
	ShareTag = 's' // followed by a Share, or a sum of them
)

// ShuffleFormat describes those records.
const ShuffleFormat = "node  n  rank  landing  links  [ranks  changes]\nnode  s  share"

// The summaries of a round.
const (
	Change   = "change"   // of the ranks, summed over the nodes
	Products = "products" // of the changes with themselves, and with those of each round before
	Stranded = "stranded" // the rank of the dead ends
)
