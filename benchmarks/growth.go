package main

func growth(b *bench) figure {
	t := table{{"Case", "Wall time", "Peak memory"}}
	var times, memories []panel
	for _, f := range []struct {
		model
		sizes []int
	}{
		{own("philosophers", 0), []int{10, 30, 100, 300, 1000}},
		{own("ring", 0), []int{10, 20, 30, 50, 100}},
		{own("pipeline", 0), []int{10, 30, 100, 300, 1000}},
	} {
		ladder := b.climb(ours, "symsync", f.model, f.sizes, func(m model, _ []rung) result { return b.verdict(m) })
		for _, r := range ladder {
			t = append(t, []string{f.sized(r.n).String(), r.time(wall), r.memory()})
		}
		times, memories = append(times, timePanel(f.model, ladder)), append(memories, memoryPanel(f.model, ladder))
	}
	return figure{t, plotPanels("Wall time and peak memory against size", []string{"symsync"}, len(times), append(times, memories...))}
}
