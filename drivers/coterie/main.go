// Coterie finds communities in social networks, in memory or on a Hadoop or Spark cluster.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	_ "github.com/coterie-graph/coterie/internal/base/headroom" // for short runs
	"github.com/coterie-graph/coterie/internal/base/usage"
)

// Exit statuses, beside 0 for success.
const (
	exitFailed      = 1
	exitUsage       = 2
	exitInterrupted = 130
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A second Ctrl-C does not wait for the clean-up. A watched child hears the first one twice, and ends with its watcher.
	if !watched {
		context.AfterFunc(ctx, stop)
	}
	// With a handler, a closed stdout is an error like any other, and work folders are cleaned up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	ctx = whileCallerLives(ctx)
	app := newApp()
	err := app.RunContext(ctx, flagsFirst(app.Commands, os.Args))
	switch {
	case err == nil:
	case ctx.Err() != nil:
		exit(exitInterrupted, "interrupted")
	case usage.Is(err):
		exit(exitUsage, err.Error())
	default:
		exit(exitFailed, err.Error())
	}
}

func exit(status int, message string) {
	if calledByProgram() {
		callerMessage{Kind: "error", Text: message}.send()
	} else {
		fmt.Fprintln(os.Stderr, "coterie:", usage.AsFlags(message))
	}
	os.Exit(status)
}
