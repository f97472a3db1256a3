package levels_test

import (
	"testing"

	"github.com/sts/sts/defs"
	"github.com/sts/sts/internal/budget"
	"github.com/sts/sts/internal/game"
	"github.com/sts/sts/internal/ginitest"
	"github.com/sts/sts/internal/qbftest"
	"github.com/sts/sts/levels"
)

func randomOptions(seed int, counters *game.Counters) levels.Options {
	r := qbftest.Rand(^seed)
	coin := func() bool { return r.IntN(2) == 0 }
	opts := levels.Options{
		Shrink: coin(), Jumps: coin(), Expansion: coin(), Functions: coin(), Parts: coin(), QIDO: coin(),
		Symmetry: coin(), Certify: coin(), Seed: r.Uint64N(3), Counters: counters,
	}
	if r.IntN(10) == 0 {
		opts.NewSAT = ginitest.New
	}
	return opts
}

func TestRandomFormulasAcrossAllSwitches(t *testing.T) {
	counters := &game.Counters{}
	for seed := range qbftest.Rounds(10_000) {
		opts, b := randomOptions(seed, counters), budget.Unlimited()
		f := qbftest.Small(seed)
		d := defs.None(f, b)
		if seed%2 == 0 {
			d = defs.Extract(f, b)
		}
		outcome, _ := levels.New(d.Circuit, opts, b).Solve()
		if err := qbftest.Check(f, d.Undo(outcome, b)); err != nil {
			t.Fatalf("clauses, seed %d, %+v: %v", seed, opts, err)
		}
		c := qbftest.SmallCircuit(seed)
		outcome, _ = levels.New(c, opts, b).Solve()
		if err := qbftest.Check(c, outcome); err != nil || opts.Certify != (outcome.Strategy != nil) {
			t.Fatalf("circuit, seed %d, %+v: %v", seed, opts, err)
		}
	}
	for name, value := range counters.All {
		if value == 0 {
			t.Errorf("no %s in any run", name)
		}
	}
}
