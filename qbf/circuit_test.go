package qbf_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sts/sts/qbf"
)

// truth returns the truth table of l over three variables, from the gates as they are stored.
func truth(c *qbf.Circuit, l qbf.Lit) (table uint8) {
	in := c.Inputs(l.Var())
	switch c.Op(l.Var()) {
	case qbf.OpVar:
		table = []uint8{0, 0xaa, 0xcc, 0xf0}[l.Var()]
	case qbf.OpXor:
		table = truth(c, in[0]) ^ truth(c, in[1])
	case qbf.OpIte:
		table = truth(c, in[0])&truth(c, in[1]) | ^truth(c, in[0])&truth(c, in[2])
	default:
		table = 0xff
		for _, input := range in {
			table &= truth(c, input)
		}
	}
	if l.Negated() {
		return ^table
	}
	return table
}

// Exhaustive evaluation reads gates after they are simplified, so only this test can see a wrong rule.
func TestConstructorsKeepTheirMeaningAndShareGates(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		c := &qbf.Circuit{}
		pool := []qbf.Lit{qbf.False, c.Exists(""), c.Exists(""), c.Exists("")}
		for range 6 {
			pick := func() qbf.Lit { return pool[r.IntN(len(pool))].NotIf(r.IntN(2) == 0) }
			x, y, z := pick(), pick(), pick()
			tx, ty, tz := truth(c, x), truth(c, y), truth(c, z)
			gates := []qbf.Lit{c.And(x, y, z), c.Or(x, y), c.Xor(x, y), c.Ite(x, y, z)}
			for i, want := range []uint8{tx & ty & tz, tx | ty, tx ^ ty, tx&ty | ^tx&tz} {
				if truth(c, gates[i]) != want {
					t.Fatalf("gate %d over %v, %v, %v is wrong", i, x, y, z)
				}
			}
			if again := []qbf.Lit{c.And(z, y, x), c.Or(y, x), c.Xor(y.Not(), x.Not()), c.Ite(x.Not(), z, y)}; !slices.Equal(gates, again) {
				t.Fatalf("%v were built again as %v", gates, again)
			}
			pool = append(pool, gates[r.IntN(len(gates))])
		}
	}
}

func TestClausesFoldConstants(t *testing.T) {
	var f qbf.CNF
	x := f.Exists("x")
	f.Add(x, qbf.True)
	f.Add(qbf.False, x.Not())
	if f.NumClauses() != 1 || !slices.Equal(f.Clause(0), []qbf.Lit{x.Not()}) {
		t.Errorf("%v", slices.Collect(f.Clauses()))
	}
}
