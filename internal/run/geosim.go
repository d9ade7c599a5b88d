package run

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"

	geosimjobs "github.com/coterie-graph/coterie/drivers/geosim"
	"github.com/coterie-graph/coterie/drivers/ingest"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/graph/finding"
	"github.com/coterie-graph/coterie/internal/input/graphfile"
	"github.com/coterie-graph/coterie/internal/method/geosim"
	"github.com/coterie-graph/coterie/internal/mr/chain"
)

// GeoSimOptions are the method's own, and the files that give interests their meaning.
type GeoSimOptions struct {
	geosim.Options
	Meaning
}

// GeoSim returns the method with these options.
func GeoSim(ctx context.Context, given GeoSimOptions) (Method, error) {
	o := given.Options
	switch {
	case o.Diameter > geosim.MaxDiameter:
		return Method{}, usage.Errorf("`Diameter` is %d; give at most %d", o.Diameter, geosim.MaxDiameter)
	case o.Paper && (given.VectorsFile != "" || o.NoWordNet):
		return Method{}, usage.Errorf("`Paper` compares interests through WordNet alone; leave it out, or leave out `Vectors` and `NoWordnet`")
	}
	loaded, err := given.Load(ctx)
	if err != nil {
		return Method{}, err
	}
	if loaded.IC != nil {
		o.IC = fmt.Sprintf("%x", sha256.Sum256(loaded.IC))
	}
	if loaded.Vectors != nil {
		o.Vectors = geosim.ChecksumOf(loaded.Vectors)
	}
	return Method{
		Name: "geosim", Centre: "mean_node", Options: o, Starts: !o.Paper,
		Check: func(r *Run, report graphfile.Report) error {
			TellNotes(r.Log, loaded.Notes)
			return checkGeoSim(r, report, o)
		},
		Local: func(_ context.Context, r *Run, network *graph.Network) (*finding.Outcome, error) {
			return geosim.Local(network, o, loaded.Meaning, r.Log)
		},
		Jobs: func(ctx context.Context, c *chain.Chain, g ingest.Graph) (*finding.Outcome, error) {
			return geosimjobs.Run(ctx, c, g, o, loaded.Meaning, loaded.IC)
		},
	}, nil
}

func checkGeoSim(r *Run, report graphfile.Report, o geosim.Options) error {
	if o.Paper && report.Format != graphfile.GeoSimRecords && o.K == 0 {
		return geosim.ErrNoK
	}
	if report.InterestCount == 0 && o.Alpha < 1 {
		return usage.About(cmp.Or(r.Source.Interests, r.Source.Path),
			"holds no interests; give `Interests=FILE` with lines such as node<TAB>jazz|chess, or `Alpha=1` to use links alone")
	}
	if !o.Paper && o.Diameter > 0 {
		r.Log.Warnf("`Diameter` has no effect without `Paper`")
	}
	if !o.Paper && o.IC != "" {
		r.Log.Warnf("`IC` has no effect without `Paper`: the default mode takes information content from the interests themselves")
	}
	return nil
}
