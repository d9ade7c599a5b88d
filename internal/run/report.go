package run

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"strings"

	"github.com/coterie-graph/coterie/internal/base/parallel"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/output/report"
	"github.com/coterie-graph/coterie/internal/store"
)

// reportFile returns the file for the report, or nil. It may be an earlier report, but any
// other file is replaced only by force.
func (o Output) reportFile(ctx context.Context, places *Places) (*store.Place, error) {
	if o.Report == "" {
		return nil, nil
	}
	if o.Report == "-" || strings.HasSuffix(o.Report, "/") || o.Report == o.Folder {
		return nil, usage.Errorf("`Report` is %q; name a file of its own, such as report.html", o.Report)
	}
	target, err := places.freeFile(ctx, o.Report, "exists and is not a report", func(file store.Place) bool { return o.Force || isReport(file) })
	return &target, err
}

func isReport(target store.Place) bool {
	file, err := target.Store.Open(target.Path)
	if err != nil {
		return false
	}
	is := report.IsReport(file)
	return file.Close() == nil && is
}

// writeReport writes the page, if one is asked for.
func (r *Run) writeReport(ctx context.Context, o Output, places *Places) error {
	target, err := o.reportFile(ctx, places) // again, as the run has written files since
	if target == nil || err != nil {
		return err
	}
	r.Log.Statusf("writing the report")
	var page bytes.Buffer
	err = parallel.Stoppable(ctx, func(ctx context.Context) error {
		network, err := r.network()
		if err != nil {
			return err
		}
		return report.Write(&page, report.Input{
			Run: r.Account, Network: onTeamOf(ctx, network), Result: r.Found, Notes: asFlags(r.Found.Notes), Update: r.Update, Centre: r.Method.Centre,
		})
	})
	if err == nil {
		err = store.WriteWhole(target.Store, target.Path, func(w *bufio.Writer) error {
			_, err := page.WriteTo(w)
			return err
		})
	}
	if err != nil {
		return fmt.Errorf("the result is whole, but its report %s was not written: %w", target, err)
	}
	r.Log.Notef("Wrote the report %s.", target)
	return nil
}
