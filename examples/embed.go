// Package examples holds the sample job lists, for the page of takt serve.
package examples

import "embed"

// Files are the job lists in this folder.
//
//go:embed *.csv *.dot
var Files embed.FS
