// Package examples holds the models that are built into the symsync command.
package examples

import "embed"

// FS has a file NAME.sym for each example. Its first line is a summary, in a comment.
//
//go:embed *.sym
var FS embed.FS
