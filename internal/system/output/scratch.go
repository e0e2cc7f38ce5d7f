package output

import (
	"io"
	"math"
	"os"
)

// Scratch is a file that is written and read back, and that [AbortAll] removes.
type Scratch struct{ file *os.File }

// NewScratch makes a scratch file in a folder.
func NewScratch(dir string) (*Scratch, error) {
	file, err := os.CreateTemp(dir, ".tandem-*.tmp")
	if err != nil {
		return nil, err
	}
	temporaries.Store(file, nil)
	// Where an open file can lose its name, not even SIGKILL leaves it behind.
	_ = os.Remove(file.Name())
	return &Scratch{file}, nil
}

func (s *Scratch) Write(p []byte) (int, error) { return s.file.Write(p) }

// Content reads what has been written, from the start.
func (s *Scratch) Content() io.Reader { return io.NewSectionReader(s.file, 0, math.MaxInt64) }
