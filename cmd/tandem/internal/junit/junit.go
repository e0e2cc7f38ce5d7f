// Package junit writes the XML test reports that CI systems display.
package junit

import (
	"encoding/xml"
	"fmt"
	"math"

	"github.com/tandem-csp/tandem/internal/system/output"
)

// Suite is a report in the making.
type Suite struct {
	XMLName  xml.Name `xml:"testsuite"`
	Name     string   `xml:"name,attr"`
	Tests    int      `xml:"tests,attr"`
	Failures int      `xml:"failures,attr"`
	Errors   int      `xml:"errors,attr"`
	Skipped  int      `xml:"skipped,attr"`
	Cases    []Case   `xml:"testcase"`

	file *output.File
}

// Case is one test. It has passed if it has no [Detail].
type Case struct {
	Name     string   `xml:"name,attr"`
	Class    string   `xml:"classname,attr"`
	Seconds  float64  `xml:"time,attr"`
	Failures []Detail `xml:"failure"`
	Error    *Detail  `xml:"error"`
	Skipped  *Detail  `xml:"skipped"`
}

// Detail says why a test did not pass.
type Detail struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr,omitempty"`
	Text    string `xml:",chardata"`
}

// Message returns a detail with that message, or nil if it is empty.
func Message(text string) *Detail {
	if text == "" {
		return nil
	}
	return &Detail{Message: text}
}

// Create opens the report at once, so that a bad path shows before a long run.
// It refuses to replace one of the inputs. With an empty path nothing is written.
func Create(path, name string, inputs ...string) (s *Suite, err error) {
	if s = (&Suite{Name: "tandem " + name}); path == "" {
		return s, nil
	}
	for _, in := range inputs {
		if output.SameFile(in, path) {
			return nil, fmt.Errorf("the report would overwrite the input %s", in)
		}
	}
	s.file, err = output.Create(path)
	return s, err
}

// Add appends a test.
func (s *Suite) Add(c Case) {
	c.Class, c.Seconds = s.Name, math.Round(c.Seconds*1000)/1000
	s.Cases = append(s.Cases, c)
	switch s.Tests++; {
	case len(c.Failures) > 0:
		s.Failures++
	case c.Error != nil:
		s.Errors++
	case c.Skipped != nil:
		s.Skipped++
	}
}

// Commit puts the report in place.
func (s *Suite) Commit() error {
	if s.file == nil {
		return nil
	}
	defer s.file.Abort()
	text, err := xml.MarshalIndent(s, "", "  ")
	if err != nil {
		return err
	}
	fmt.Fprintf(s.file, "%s%s\n", xml.Header, text)
	return s.file.Commit()
}
