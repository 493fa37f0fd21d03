package main

import (
	"symsync/internal/record"
	"symsync/internal/report"
	"symsync/internal/source"
)

func checkRun(s *settings) (exitCode, error) {
	in, files, err := s.inputAndReports()
	if err != nil {
		return exitRefused, err
	}
	data, err := in.read(record.FileBytes)
	if err != nil {
		return exitRefused, err
	}
	text, err := source.Decode(in.name, data)
	if err != nil {
		return exitRefused, err
	}
	run, err := record.Read(text)
	if err != nil {
		return exitRefused, err
	}
	result := run.Check(s.options.Queues, s.options.K)
	return s.deliver(result, report.OfRun(result), files)
}
