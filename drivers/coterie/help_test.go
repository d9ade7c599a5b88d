package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/urfave/cli/v2"

	"github.com/coterie-graph/coterie/internal/testkit"
)

func TestEveryCommandsHelpHasAnExample(t *testing.T) {
	var check func(parents []string, commands []*cli.Command)
	check = func(parents []string, commands []*cli.Command) {
		for _, command := range commands {
			path := append(slices.Clone(parents), command.Name)
			assert.Regexp(t, `Examples?:\n.*coterie `+strings.Join(path, " "), testkit.Coterie(t, append(path, "--help")...))
			check(path, command.Subcommands)
		}
	}
	check(nil, commands())
	assert.Regexp(t, `^coterie version \S+\n$`, testkit.Coterie(t, "--version"))
}

func TestBashCompletes(t *testing.T) {
	script := testkit.File(t, "completion", testkit.Coterie(t, "completion", "bash"))
	for typed, want := range map[string]string{
		"ge":                       "geosim generate",
		"generate l":               "lfr",
		"geosim edges.tsv --al":    "--alpha",
		"infomr g --engine h":      "hadoop",
		"sweep lbcd g --paper --b": "--beta",
		"geosim ed":                "", // left to the shell's own completion of files
	} {
		ran := testkit.Finish(t, exec.Command("bash", append([]string{
			"-c", `source "$0"; COMP_WORDS=(coterie "$@"); COMP_CWORD=$#; _coterie; echo "${COMPREPLY[*]}"`, script,
		}, strings.Fields(typed)...)...))
		assert.Equal(t, testkit.Ran{Stdout: want + "\n"}, ran, typed)
	}
	assert.Contains(t, testkit.Coterie(t, "completion", "fish"), "-l task-edges")
}
