package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/coterie-graph/coterie/internal/base/progress"
	"github.com/coterie-graph/coterie/internal/base/usage"
	"github.com/coterie-graph/coterie/internal/run"
	"github.com/coterie-graph/coterie/internal/tool/sweep"
)

func sweepCommand() *cli.Command {
	const about = "Takes the method's own flags. Each numeric one may be a list, and every combination is run.\n" +
		"Repeating the command continues an interrupted sweep, and tries failed runs again.\n\nExample:\n   coterie sweep "
	command := &cli.Command{
		Name:        "sweep",
		Usage:       "time and score a method over lists of task counts and parameters",
		Description: about + "infomr edges.tsv --engine pipe --mappers 1,2 --reducers 1,2 -o sweep",
	}
	for _, swept := range []struct {
		method  *cli.Command
		example string
	}{
		{geosimCommand(), "--interests interests.tsv -k 4,5,6 --alpha 0.3,0.7 --truth truth.tsv"},
		{lbcdCommand(), "--paper --beta 0.2,0.3,0.4"},
		{infomrCommand(), "--engine pipe --reducers 1,2,4 --repeats 3"},
		{leidenCommand(), "--resolution 0.5,1,2,4"},
	} {
		command.Subcommands = append(command.Subcommands, &cli.Command{
			Name: swept.method.Name, Usage: "sweep " + swept.method.Name, ArgsUsage: "GRAPH",
			Description: fmt.Sprintf("%s%s edges.tsv %s -o sweep", about, swept.method.Name, swept.example),
			Flags:       sweepFlags(swept.method),
			Action:      func(c *cli.Context) error { return runSweep(c, swept.method) },
		})
	}
	return command
}

// passedOn returns the flags of a method that a sweep hands to its runs.
func passedOn(method *cli.Command) []cli.Flag {
	return slices.DeleteFunc(slices.Clone(method.Flags), func(flag cli.Flag) bool {
		return slices.Contains([]string{"output", "force", "quiet", "export", "report", "resume", "dry-run"}, flag.Names()[0])
	})
}

// asList returns a numeric flag as one that takes a list, or nil for any other flag.
func asList(flag cli.Flag) *cli.StringFlag {
	var list cli.StringFlag
	switch f := flag.(type) {
	case *cli.IntFlag:
		list = cli.StringFlag{Name: f.Name, Category: f.Category, Usage: f.Usage, DefaultText: f.DefaultText, Value: fmt.Sprint(f.Value)}
	case *cli.Uint64Flag:
		list = cli.StringFlag{Name: f.Name, Category: f.Category, Usage: f.Usage, DefaultText: f.DefaultText, Value: fmt.Sprint(f.Value)}
	case *cli.Float64Flag:
		list = cli.StringFlag{Name: f.Name, Category: f.Category, Usage: f.Usage, DefaultText: f.DefaultText, Value: fmt.Sprint(f.Value)}
	default:
		return nil
	}
	list.Usage += "; or a list"
	return &list
}

func sweepFlags(method *cli.Command) []cli.Flag {
	const category = "Sweep"
	flags := []cli.Flag{
		&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Category: category, Usage: "write the table, plots and runs to `DIR`", DefaultText: "required"},
		&cli.IntFlag{Name: "repeats", Category: category, Value: 1, Usage: "run each combination `N` times"},
		&cli.StringFlag{Name: "truth", Category: category, Usage: "also score against the known communities in `FILE`"},
		&cli.BoolFlag{Name: "no-score", Category: category, Usage: "do not score the results, which takes the graph in memory"},
		&cli.BoolFlag{Name: "resume", Hidden: true}, // a sweep always resumes, but people will type it
		&cli.BoolFlag{Name: "force", Category: category, Usage: "replace an earlier sweep"},
		quietFlag(),
	}
	for _, flag := range passedOn(method) {
		if list := asList(flag); list != nil {
			flag = list
		}
		flags = append(flags, flag)
	}
	return flags
}

func runSweep(c *cli.Context, method *cli.Command) error {
	plan, err := sweepPlan(c, method)
	if err != nil {
		return err
	}
	var places run.Places
	defer places.Close()
	folder, err := outputFolder(c, &places)
	if err != nil {
		return err
	}
	if folder == nil {
		return usage.Errorf("-o is missing; name a folder for the sweep's table and plots")
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	log := progress.New(os.Stderr, c.Bool("quiet"))
	defer log.Finish()
	return sweep.Sweep{Plan: plan, Program: self, Folder: *folder, Log: log}.Run(c.Context)
}

func sweepPlan(c *cli.Context, method *cli.Command) (sweep.Plan, error) {
	args, err := arguments(c, "GRAPH")
	if err := errors.Join(err, atLeast(c, 1, "repeats"), run.CheckEngineName(c.String("engine"))); err != nil {
		return sweep.Plan{}, err
	}
	if slices.Contains([]string{args[0], c.String("interests"), c.String("start"), c.String("truth")}, "-") {
		return sweep.Plan{}, usage.Errorf(`a sweep reads its input many times, so it cannot be "-"; give a file`)
	}
	plan := sweep.Plan{Method: method.Name, Graph: args[0], Engine: c.String("engine"), Repeats: c.Int("repeats"), Score: !c.Bool("no-score")}
	if c.IsSet("truth") {
		plan.ScoreFlags = []string{"--truth=" + c.String("truth")}
	}
	scoreFlags := scoreCommand().Flags
	for _, flag := range passedOn(method) {
		name := flag.Names()[0]
		switch {
		case !c.IsSet(name):
		case asList(flag) != nil:
			axis, err := parseAxis(name, c.String(name))
			if err != nil {
				return plan, err
			}
			plan.Axes = append(plan.Axes, axis)
		default:
			plan.Flags = append(plan.Flags, retyped(c, flag)...)
			if slices.ContainsFunc(scoreFlags, func(f cli.Flag) bool { return f.Names()[0] == name }) {
				plan.ScoreFlags = append(plan.ScoreFlags, retyped(c, flag)...)
			}
		}
	}
	return plan, nil
}

// retyped returns the arguments that set a flag as the user did.
func retyped(c *cli.Context, flag cli.Flag) (args []string) {
	name := flag.Names()[0]
	values := []string{c.String(name)}
	if _, repeats := flag.(*cli.StringSliceFlag); repeats {
		values = c.StringSlice(name)
	}
	for _, value := range values {
		args = append(args, usage.Dashed(name)+"="+value)
	}
	return args
}

func parseAxis(flag, list string) (sweep.Axis, error) {
	axis := sweep.Axis{Flag: flag}
	for text := range strings.SplitSeq(list, ",") {
		text = strings.TrimPrefix(strings.TrimSpace(text), "+")
		value, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
			return axis, usage.Errorf("%s has %q, which is no number; give a list such as 1,2,4", usage.Dashed(flag), text)
		}
		axis.Values, axis.Texts = append(axis.Values, value), append(axis.Texts, text)
	}
	return axis, nil
}
