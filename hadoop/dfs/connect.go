package dfs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/colinmarc/hdfs/v2"

	"github.com/coterie-graph/coterie/hadoop/site"
)

// timing is how long a connection waits.
type timing struct {
	answer   time.Duration // for a namenode to answer one call
	datanode time.Duration // for a datanode to send or take more data
	outage   time.Duration // for a lost namenode to return, or its standby to take over
}

// The client shuns a failed namenode for five seconds, so an outage must be allowed far more.
var patience = timing{answer: 10 * time.Second, datanode: 2 * time.Minute, outage: 30 * time.Second}

// connection is a client of one file system.
type connection struct {
	ctx       context.Context // once it ends, nothing is tried a second time
	client    *hdfs.Client
	namenodes []string
	defaults  hdfs.ServerDefaults
	umask     fs.FileMode
	lost      atomic.Bool // an outage has been waited for in vain, so the clean-up need not wait again
}

// Connect reaches the file system of root, and returns the Store under root.
func Connect(ctx context.Context, config site.Config, root Address) (*Store, error) {
	root.Service = cmp.Or(root.Service, DefaultService(config))
	hosts, err := namenodes(config, root.Service)
	if err != nil {
		return nil, err
	}
	options := hdfs.ClientOptionsFromConf(config.Settings)
	if err := identify(&options); err != nil {
		return nil, err
	}
	dialer := net.Dialer{Timeout: patience.answer}
	options.Addresses, options.DatanodeRecovery = hosts, true
	options.NamenodeDialFunc, options.DatanodeDialFunc = dialer.DialContext, dialer.DialContext
	options.NamenodeReadTimeout, options.NamenodeWriteTimeout = patience.answer, patience.answer

	c := &connection{ctx: ctx, namenodes: hosts, umask: umask(config)}
	greeted := make(chan error, 1)
	go func() { greeted <- c.greet(options) }()
	select {
	case err = <-greeted:
	case <-ctx.Done():
		err = ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	return &Store{c, root}, nil
}

// greet gives each namenode one chance, so that a wrong address fails soon.
func (c *connection) greet(options hdfs.ClientOptions) (err error) {
	if c.client, err = hdfs.NewClient(options); err != nil {
		return c.unreachable(err)
	}
	for range c.namenodes {
		if c.defaults, err = c.client.ServerDefaults(); !isOutage(err) {
			break
		}
	}
	if err == nil {
		return nil
	}
	go c.client.Close() //nolint:errcheck // it waits for a call that may be timing out
	if isOutage(err) {
		return c.unreachable(err)
	}
	return fmt.Errorf("the namenode at %s refused the connection: %w", strings.Join(c.namenodes, " or "), brief(err))
}

func (c *connection) unreachable(err error) error {
	return fmt.Errorf("cannot reach the HDFS namenode at %s: %w; check that it is running, and that this is its RPC address",
		strings.Join(c.namenodes, " or "), brief(err))
}

func umask(config site.Config) fs.FileMode {
	if mask, err := strconv.ParseUint(config.Settings["fs.permissions.umask-mode"], 8, 9); err == nil {
		return fs.FileMode(mask)
	}
	return 0o022
}

// retry repeats a call that is safe to repeat for as long as an outage may last.
func (c *connection) retry(call func() error) error {
	var deadline time.Time
	for pause := 5 * time.Millisecond; ; pause = min(2*pause, time.Second) {
		err := call()
		if !isOutage(err) {
			c.lost.Store(false)
			return err
		}
		if deadline.IsZero() {
			deadline = time.Now().Add(patience.outage)
		}
		if time.Now().After(deadline) || c.lost.Load() || c.ctx.Err() != nil {
			c.lost.Store(true)
			if errors.As(err, new(remoteError)) || hdfs.IsErrReplicating(err) {
				return err
			}
			return c.unreachable(cause(err))
		}
		time.Sleep(pause)
	}
}

// passingExceptions are what a namenode says while it starts, takes over or is overloaded.
var passingExceptions = []string{
	"org.apache.hadoop.ipc.RetriableException",
	"org.apache.hadoop.ipc.StandbyException",
	"org.apache.hadoop.hdfs.server.namenode.SafeModeException",
	"org.apache.hadoop.hdfs.server.namenode.NotReplicatedYetException",
}

// finalErrors are a namenode's considered answers, and the loss of every datanode of a write.
var finalErrors = []error{fs.ErrNotExist, fs.ErrExist, fs.ErrPermission, fs.ErrInvalid, syscall.ENOTEMPTY, hdfs.ErrWritePipelineFailed}

// isOutage reports whether a failure may pass.
func isOutage(err error) bool {
	if remote, ok := errors.AsType[remoteError](err); ok {
		return slices.Contains(passingExceptions, remote.Exception())
	}
	return err != nil && !slices.ContainsFunc(finalErrors, func(final error) bool { return errors.Is(err, final) })
}

type remoteError interface {
	error
	hdfs.Error
}

// cause strips the operation and path that the library puts before an error.
func cause(err error) error {
	if onPath, ok := err.(*fs.PathError); ok { //nolint:errorlint // only the outermost is the library's
		return onPath.Err
	}
	return err
}

// brief replaces the library's report of a Java exception with the exception's own first line.
func brief(err error) error {
	if remote, ok := errors.AsType[remoteError](err); ok {
		message, _, _ := strings.Cut(remote.Message(), "\n")
		return errors.New(cmp.Or(message, remote.Exception()))
	}
	return err
}
