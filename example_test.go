package sts_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/sts/sts"
	"github.com/sts/sts/qbf"
)

// Is there a setting that keeps a lamp lit, whatever the switch does?
func Example() {
	var c qbf.Circuit
	bypass, invert := c.Exists("bypass"), c.Exists("invert")
	pressed := c.ForAll("pressed")
	c.Output = c.And(invert, c.Or(bypass, c.Xor(pressed, invert)))

	result, err := sts.Solve(context.Background(), &c, sts.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Answer, c.LitName(result.Values[0]), c.LitName(result.Values[1]))
	// Output: true bypass invert
}

func ExampleSolve_clauses() {
	var f qbf.CNF
	x, u, y := f.Exists("x"), f.ForAll("u"), f.Exists("y")
	f.Add(x.Not(), u)
	f.Add(u, y)
	f.Add(u.Not(), y.Not())

	result, err := sts.Solve(context.Background(), &f, sts.Options{Engine: sts.CEGAR})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Answer, f.LitName(result.Values[0]))
	// Output: true -x
}

func ExampleSolve_certificate() {
	var c qbf.Circuit
	u, y := c.ForAll("u"), c.Exists("y")
	c.Output = c.Xor(u, y)

	result, err := sts.Solve(context.Background(), &c, sts.Options{Certificate: true})
	if err != nil {
		log.Fatal(err)
	}
	// The variables of the strategy's gates have the formula's numbers.
	fmt.Println("y =", c.LitName(result.Strategy.Of[y.Var()]))
	// Output: y = -u
}

func ExampleSolve_cancelled() {
	var f qbf.CNF
	f.Add(f.Exists("x"))
	ctx, cancel := context.WithCancel(context.Background())
	cancel()

	result, err := sts.Solve(ctx, &f, sts.Options{})
	fmt.Println(result.Answer, result.Stopped, err)
	// Output: unknown context canceled <nil>
}

func ExampleRead() {
	const text = "p cnf 3 2\na 1 2 0\ne 3 0\n1 -2 0\n3 2 0\n"
	f, _, err := sts.Read(strings.NewReader(text), "example.qdimacs", qbf.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := sts.Solve(context.Background(), f, sts.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Answer, f.Vars().LitName(result.Values[0]), f.Vars().LitName(result.Values[1]))
	// Output: false -1 2
}

func ExamplePreprocess() {
	var f qbf.CNF
	u, y := f.ForAll("u"), f.Exists("y")
	f.Add(u, y)
	f.Add(u.Not(), y.Not())

	simple, result, err := sts.Preprocess(context.Background(), &f, nil, sts.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Answer, simple.NumClauses())
	// Output: true 0
}

func ExampleEnumerate() {
	var c qbf.Circuit
	a, b, u := c.Exists("a"), c.Exists("b"), c.ForAll("u")
	c.Output = c.Or(a, c.And(b, u))

	count := 0
	_, err := sts.Enumerate(context.Background(), &c, nil, sts.Options{}, func([]qbf.Lit) bool {
		count++
		return true
	})
	fmt.Println(count, err)
	// Output: 2 <nil>
}

func ExampleSolver() {
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	s, err := sts.NewSolver(sts.Options{})
	check(err)
	a, b, u := s.Exists(), s.Exists(), s.ForAll()
	s.Push()
	check(s.Add(a.Not(), u))

	result, err := s.Solve(context.Background(), a, b)
	check(err)
	fmt.Println(result.Answer, "because of", s.Blamed())

	check(s.Pop())
	result, err = s.Solve(context.Background(), a, b)
	check(err)
	fmt.Println(result.Answer)
	// Output:
	// false because of [1]
	// true
}
