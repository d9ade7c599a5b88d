// Package report writes a result as one web page that needs no other file and no network.
//
// The page carries its data as compressed JSON, and the scripts in page/ lay it out and
// draw it. They put users' text into the page only as text.
package report

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"io"
	"io/fs"
	"path"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/coterie-graph/coterie/internal/graph"
	"github.com/coterie-graph/coterie/internal/output/lineage"
	"github.com/coterie-graph/coterie/internal/output/result"
	"github.com/coterie-graph/coterie/internal/output/runfile"
)

// signature begins every report, and is followed by its format version.
const (
	signature     = "<!DOCTYPE html>\n<!-- coterie report, format "
	formatVersion = 1
)

//go:embed page
var files embed.FS

// Input is what a report shows.
type Input struct {
	Run     runfile.Run
	Network *graph.Network
	Result  *result.Result
	Notes   []string        // sentences that sum the result up
	Update  *lineage.Update // nil unless the run started from an earlier result
	Centre  string          // the method's name for the node at the heart of a community; "" if it has none
}

// Write writes the page.
func Write(w io.Writer, in Input) error { return write(w, in, defaultBudget) }

func write(w io.Writer, in Input, limit budget) error {
	content, err := gather(in, limit)
	if err != nil {
		return err
	}
	data, err := pack(content)
	if err != nil {
		return err
	}
	style, errStyle := join("page/*.css")
	script, errScript := join("page/*.js")
	page, errPage := template.ParseFS(files, "page/page.html")
	if err := errors.Join(errStyle, errScript, errPage); err != nil {
		return err
	}
	if _, err := fmt.Fprintf(w, "%s%d -->\n", signature, formatVersion); err != nil {
		return err
	}
	script = "\"use strict\";\n" + script
	return page.Execute(w, struct {
		Title, Policy string
		Style         template.CSS
		Script        template.JS
		Data          template.HTML
	}{
		Title: title(in.Run.Input.Graph),
		// Nothing but this very script and style may run, and nothing may be fetched.
		Policy: fmt.Sprintf("default-src 'none'; img-src data:; style-src '%s'; script-src '%s'", digest(style), digest(script)),
		Style:  template.CSS(style), Script: template.JS(script), Data: template.HTML(data),
	})
}

// IsReport reports whether a file is a page that Write wrote.
func IsReport(file io.Reader) bool {
	start := make([]byte, len(signature))
	_, err := io.ReadFull(file, start)
	return err == nil && string(start) == signature
}

// title names the graph after its file, or after its folder if the file is just "edges".
func title(file string) string {
	if file == "-" {
		return "standard input"
	}
	name, folder := strings.TrimSuffix(path.Base(file), ".gz"), path.Base(path.Dir(file))
	name = cmp.Or(strings.TrimSuffix(name, path.Ext(name)), name)
	if name == "edges" && strings.Trim(folder, "./") != "" {
		return folder
	}
	return name
}

// join concatenates the embedded files that match a pattern.
func join(pattern string) (string, error) {
	names, err := fs.Glob(files, pattern)
	var all strings.Builder
	for _, name := range names {
		text, errRead := files.ReadFile(name)
		err = errors.Join(err, errRead)
		all.Write(text)
	}
	return strings.ReplaceAll(all.String(), "\r\n", "\n"), err // as a browser reads it, for the digest
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}

// pack returns the content as JSON, compressed, in base 64.
func pack(c *content) (string, error) {
	var packed bytes.Buffer
	zipper, err := gzip.NewWriterLevel(&packed, 7)
	if err != nil {
		return "", err
	}
	err = errors.Join(json.NewEncoder(zipper).Encode(c), zipper.Close())
	return base64.StdEncoding.EncodeToString(packed.Bytes()), err
}
