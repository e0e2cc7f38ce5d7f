package csp

import (
	"cmp"
	"errors"
	"fmt"
)

var (
	errOverflow  = fmt.Errorf("its value could exceed the limit of %d in magnitude: %w", int64(MaxValue), errors.ErrUnsupported)
	errEmptyList = errors.New("the list is empty")
)

// Validate returns an *[Error] for the first part of the model that is
// malformed or whose value could pass [MaxValue]. Checking and solving take a
// valid model for granted.
func (m *Model) Validate() error {
	for i, v := range m.Vars {
		if v == nil || v.Index != i {
			return &Error{Err: fmt.Errorf("variable %d does not have its position as its index", i)}
		}
		if len(v.Domain) == 0 {
			return &Error{Err: fmt.Errorf("variable %s has an empty domain", v.Name)}
		}
		if err := validateDomain(v.Domain); err != nil {
			return &Error{Err: fmt.Errorf("variable %s: %w", v.Name, err)}
		}
	}
	var termErr error
	terms := slots{visit: func(e Expr) Expr {
		if termErr == nil {
			termErr = m.validateTerm(e)
		}
		return e
	}}
	for _, c := range m.Constraints {
		if c.slots(terms); termErr == nil {
			termErr = c.validate()
		}
		if termErr != nil {
			return &Error{Line: c.Where().Line, Err: fmt.Errorf("%s: %w", c.Kind(), termErr)}
		}
	}
	if o := m.Objective; o != nil {
		if terms.list(&o.List, &o.Coeffs); termErr == nil {
			termErr = o.validate()
		}
		if termErr != nil {
			return &Error{Line: o.Line, Err: fmt.Errorf("objective: %w", termErr)}
		}
	}
	return nil
}

func (m *Model) validateTerm(e Expr) error {
	if err := m.validateShape(e); err != nil {
		return err
	}
	if magnitude(e) > MaxValue {
		return errOverflow
	}
	return nil
}

func (m *Model) validateShape(e Expr) error {
	switch e := e.(type) {
	case nil:
		return errors.New("a term is missing")
	case *Var:
		if e == nil || e.Index < 0 || e.Index >= len(m.Vars) || m.Vars[e.Index] != e {
			return errors.New("a variable does not belong to the model")
		}
	case *Call:
		if !e.Op.known() {
			return fmt.Errorf("unknown operator %v", e.Op)
		}
		if op := operators[e.Op]; len(e.Args) < op.fewest || len(e.Args) > op.most {
			return fmt.Errorf("%v cannot take %d operands", e.Op, len(e.Args))
		}
		for _, arg := range e.Args {
			if err := m.validateShape(arg); err != nil {
				return err
			}
		}
	}
	return nil
}

func validateDomain(d Domain) error {
	for i, in := range d {
		if err := validateValues(in.Min, in.Max); err != nil {
			return err
		}
		if in.Min > in.Max || i > 0 && in.Min <= d[i-1].Max+1 {
			return errors.New("the intervals of a domain are not in increasing order with gaps")
		}
	}
	return nil
}

func validateValues(values ...int64) error {
	for _, v := range values {
		if v < -MaxValue || v > MaxValue {
			return fmt.Errorf("%d exceeds the limit of %d in magnitude: %w", v, int64(MaxValue), errors.ErrUnsupported)
		}
	}
	return nil
}

func validateLength(what string, got, want int) error {
	if got != want {
		return fmt.Errorf("%d %s where %d are needed", got, what, want)
	}
	return nil
}

func validateRows[T any](rows [][]T) error {
	for _, row := range rows {
		if len(row) != len(rows[0]) {
			return fmt.Errorf("rows of lengths %d and %d", len(rows[0]), len(row))
		}
	}
	return nil
}

func validateOrder(op Op) error {
	if op < Lt || op > Gt {
		return fmt.Errorf("%v is not one of lt, le, ge and gt", op)
	}
	return nil
}

// validateSum checks a weighted sum. Without coeffs each weight is 1.
func validateSum(list, coeffs []Expr) error {
	if coeffs != nil {
		if err := validateLength("coefficients", len(coeffs), len(list)); err != nil {
			return err
		}
	}
	var total int64
	for i := range list {
		total = cappedAdd(total, weightedMagnitude(list, coeffs, i))
	}
	return validateMagnitude(total)
}

// validatePairs checks that xs[i] + ys[i] is in range for each i of ys.
func validatePairs(what string, xs, ys []Expr) error {
	err := validateLength(what, len(ys), len(xs))
	for i := range min(len(xs), len(ys)) {
		err = cmp.Or(err, validateMagnitude(cappedAdd(magnitude(xs[i]), magnitude(ys[i]))))
	}
	return err
}

func validateMagnitude(m int64) error {
	if m > MaxValue {
		return errOverflow
	}
	return nil
}

// validateStart checks that n positions counted from start are in range.
func validateStart(start int64, n int) error {
	return validateValues(start, start+int64(n))
}
