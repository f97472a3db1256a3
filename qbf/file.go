package qbf

// ReadOptions steers the reading of a file. The zero value is the default.
type ReadOptions struct {
	// Strict turns every warning into an error.
	Strict bool
}

// FileInfo is what a reader learned about a file, besides its formula.
type FileInfo struct {
	// Vars and Clauses are the counts for the "s cnf" line of a solver's output. For QDIMACS they are
	// the header's, corrected where the content contradicts it. For QCIR they count variables and gates.
	Vars, Clauses int
	// Warnings lists the faults that were tolerated, each with its file and line.
	Warnings []string
}
