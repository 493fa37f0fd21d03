//go:build !linux

package main

import "context"

func execute(context.Context, string, limits, ...string) execution {
	return execution{code: -1, stderr: "the benchmark needs Linux to measure memory"}
}
