package qcdcl

import (
	"testing"

	"github.com/sts/sts/internal/budget"
	"github.com/sts/sts/internal/qbftest"
)

var modes = map[string]QBCE{"dynamic": Dynamic, "root": Root, "off": Off}

func TestAgreesWithEvaluation(t *testing.T) {
	for name, mode := range modes {
		t.Run(name, func(t *testing.T) {
			for seed := range qbftest.Rounds(3000) {
				f := qbftest.Small(seed)
				if err := qbftest.Check(f, Solve(f, Options{QBCE: mode, Seed: uint64(seed % 3), hurry: seed%2 == 1}, budget.Unlimited())); err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
			}
		})
	}
}

func TestCircuitsAgreeWithEvaluation(t *testing.T) {
	for seed := range qbftest.Rounds(3000) {
		c := qbftest.SmallCircuit(seed)
		if err := qbftest.Check(c, SolveCircuit(c, Options{Seed: uint64(seed % 3), hurry: seed%2 == 1}, budget.Unlimited())); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestModesAgreeOnLargerFormulas(t *testing.T) {
	for seed := range qbftest.Rounds(10000) / 10 {
		f := qbftest.Large(seed)
		want := Solve(f, Options{QBCE: Off}, budget.Unlimited()).Answer
		for name, mode := range modes {
			if got := Solve(f, Options{QBCE: mode, hurry: true}, budget.Unlimited()).Answer; got != want {
				t.Fatalf("seed %d: %s says %v, off says %v\n%s", seed, name, got, want, qbftest.Show(f))
			}
		}
	}
}
