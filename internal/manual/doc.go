// Package manual has only tests: they follow the README and the docs as a new user would.
package manual
