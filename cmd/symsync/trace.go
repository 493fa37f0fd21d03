package main

import (
	"symsync/internal/read/source"
	"symsync/internal/run/recorded"
	"symsync/internal/show/report"
)

func checkRun(s *settings) (exitCode, error) {
	in, files, err := s.inputAndReports()
	if err != nil {
		return exitRefused, err
	}
	data, err := in.read(recorded.FileBytes)
	if err != nil {
		return exitRefused, err
	}
	text, err := source.Decode(in.name, data)
	if err != nil {
		return exitRefused, err
	}
	run, err := recorded.Read(text)
	if err != nil {
		return exitRefused, err
	}
	result := run.Check(s.options.Queues, s.options.K)
	return s.deliver(result, report.OfRun(result), files)
}
