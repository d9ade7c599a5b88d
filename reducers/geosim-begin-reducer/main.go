// Geosim-begin-reducer holds each node's interests against the communities of the sample.
package main

import (
	"flag"

	"github.com/coterie-graph/coterie/internal/method/geosim"
	"github.com/coterie-graph/coterie/internal/mr/record"
	"github.com/coterie-graph/coterie/internal/mr/stage"
)

var (
	sample       = flag.String("sample", geosim.SampleSide, "side `folder` with the output of geosim-learn-reducer")
	standingFile = flag.String("standing", geosim.StandingSide, geosim.StandingHelp)
	vectors      = flag.String("vectors", "", geosim.VectorsHelp)
)

func main() {
	geosim.SetupMain(stage.Help{
		About:  "Gives each node its first belief, and the evidence of its interests for all later rounds.",
		Input:  geosim.GatheredFormat,
		Output: geosim.VoterFormat,
	}, run)
}

func run(s geosim.Setup, in *record.Reader, out *record.Writer) error {
	standing, err := geosim.ReadStanding(*standingFile)
	if err != nil {
		return err
	}
	meaning, err := geosim.ReadMeaning(*vectors)
	if err != nil {
		return err
	}
	vocabulary, voter := meaning.NewVocabulary(), geosim.Voter{K: len(standing.Totals.Sizes)}
	teacher, err := s.ReadTeacher(*sample, vocabulary, voter.K)
	if err != nil {
		return err
	}
	var (
		pupil     = geosim.NewPupil(standing.Totals, standing.Trust)
		node      geosim.Gathered
		interests geosim.Interests
	)
	for in.NextGroup() {
		s.Collect(in, &node)
		if !node.Found || int(node.Given) >= voter.K {
			in.Failf("node %d has no record, or starts in a community that --standing lacks", node.Number)
			break
		}
		teacher.Forget()
		node.ReadInterests(vocabulary, &interests)
		teacher.Know(interests.Words...)
		voter.Stance, voter.Leaning = teacher.Begin(pupil, node.Number, interests, node.Given)
		voter.Links = node.Links
		voter.Write(out, node.Number)
	}
	return nil
}
