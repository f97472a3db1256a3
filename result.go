package sts

import (
	"errors"
	"time"

	"github.com/sts/sts/qbf"
)

// Why a result can be unknown, besides the end of its context.
var (
	// ErrMemory means that every engine reached its share of [Options.Memory].
	ErrMemory = errors.New("memory limit")
)

// Result is what [Solve] found out.
type Result struct {
	Answer qbf.Answer
	// Stopped says why the answer is unknown: the context's cause, or [ErrMemory].
	Stopped error
	// Values is a winning move, if the player of the outermost block wins: one literal for each of
	// that block's variables. Free variables are existential and outermost.
	Values []qbf.Lit
	// Strategy is set if the formula was decided with [Options.Certificate].
	Strategy *qbf.Strategy
	Stats    Stats
}

// Stats describes the work behind a result.
type Stats struct {
	// AnsweredBy names the stage that decided the formula.
	AnsweredBy string
	Stages     []Stage
}

// Stage is the work of one engine or preprocessing pass.
type Stage struct {
	Name string
	// Ticks measures work in a way that does not depend on the machine.
	Ticks    int64
	Time     time.Duration
	Counters []Counter
}

// Counter is one statistic of a stage. The set of names may change between releases.
type Counter struct {
	Name  string
	Value int64
}

// Progress is a report from a running [Solve].
type Progress struct {
	// Stage names what is running.
	Stage string
	// Ticks is the work of all stages so far.
	Ticks int64
}
