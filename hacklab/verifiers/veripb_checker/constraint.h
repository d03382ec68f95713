// Linear constraints over literals, and the arithmetic of cutting planes.
#pragma once

#include "integer.h"

using Literal = uint32_t;  // 2v is variable v, and 2v + 1 its negation
inline Literal negated(Literal literal) { return literal ^ 1; }
inline uint32_t variable(Literal literal) { return literal >> 1; }

// For each literal: 1 if it is true, -1 if it is false, and 0 if it is free.
using Values = std::vector<int8_t>;

struct Term {
  Integer weight;
  Literal literal;
};

// The weights of the true literals add up to `degree` or more.
// In normal form each variable has one term, and each weight is positive.
struct Constraint {
  std::vector<Term> terms;
  Integer degree;
};

// Scratch space with a number for each literal. All are zero between uses.
inline Integer& scratch(Literal literal) {
  static std::vector<Integer> numbers;
  if (literal >= numbers.size()) numbers.resize(2 * (literal | 1) + 2);
  return numbers[literal];
}

inline Constraint normalised(Constraint c) {
  for (const Term& term : c.terms) {
    Integer& sum = scratch(term.literal & ~1u);
    if (term.literal & 1) sum -= term.weight, c.degree -= term.weight;  // ~x is 1 - x
    else sum += term.weight;
  }
  size_t kept = 0;
  for (size_t i = 0; i < c.terms.size(); i++) {
    Literal positive = c.terms[i].literal & ~1u;
    Integer& sum = scratch(positive);
    if (sum.sign() > 0) c.terms[kept++] = {sum, positive};
    if (sum.sign() < 0) c.terms[kept++] = {-sum, negated(positive)}, c.degree -= sum;
    sum = 0;
  }
  c.terms.resize(kept);
  return c;
}

// The terms add up to at most the degree less `gap`.
inline Constraint reversed(Constraint c, int gap) {
  c.degree = Integer(gap) - c.degree;
  for (Term& term : c.terms) c.degree += term.weight, term.literal = negated(term.literal);
  return c;
}

// All that follows takes the normal form, and keeps it.

inline Constraint negation(const Constraint& c) { return reversed(c, 1); }

inline void multiply(Constraint& c, const Integer& factor) {
  for (Term& term : c.terms) term.weight *= factor;
  c.degree *= factor;
}

inline void divide(Constraint& c, const Integer& divisor) {
  for (Term& term : c.terms) term.weight = term.weight.divided_up(divisor);
  c.degree = c.degree.divided_up(divisor);
}

inline void saturate(Constraint& c) {
  if (c.degree <= 0) c.terms.clear();
  for (Term& term : c.terms)
    if (term.weight > c.degree) term.weight = c.degree;
}

inline void weaken(Constraint& c, Literal literal) {
  auto is_it = [&](const Term& term) { return variable(term.literal) == variable(literal); };
  auto found = std::find_if(c.terms.begin(), c.terms.end(), is_it);
  if (found == c.terms.end()) return;
  c.degree -= found->weight;
  c.terms.erase(found);
}

inline bool is_clause(const Constraint& c) {
  auto is_enough = [&](const Term& term) { return term.weight >= c.degree; };
  return c.degree > 0 && std::all_of(c.terms.begin(), c.terms.end(), is_enough);
}

inline bool is_contradiction(const Constraint& c) { return negation(c).degree <= 0; }

// How much weight it can still lose. Below 0 it is false.
inline Integer slack_of(const Constraint& c, const Values& values) {
  Integer slack = -c.degree;
  for (const Term& term : c.terms)
    if (values[term.literal] >= 0) slack += term.weight;
  return slack;
}

// What is left of it under these values. With a degree of 0 or less it is satisfied.
inline Constraint restricted(const Constraint& c, const Values& values) {
  Constraint rest{{}, c.degree};
  for (const Term& term : c.terms) {
    if (values[term.literal] > 0) rest.degree -= term.weight;
    if (values[term.literal] == 0) rest.terms.push_back(term);
  }
  return rest;
}

inline bool are_equal(const Constraint& a, const Constraint& b) {
  if (a.degree != b.degree || a.terms.size() != b.terms.size()) return false;
  for (const Term& term : a.terms) scratch(term.literal) = term.weight;
  auto is_in_a = [](const Term& term) { return scratch(term.literal) == term.weight; };
  bool equal = std::all_of(b.terms.begin(), b.terms.end(), is_in_a);
  for (const Term& term : a.terms) scratch(term.literal) = 0;
  return equal;
}

// The same for equal constraints, whatever the order of their terms.
inline uint64_t hash_of(const Constraint& c) {
  uint64_t hash = c.degree.hash();
  for (const Term& term : c.terms) {
    uint64_t mixed = (term.literal + (term.weight.hash() << 32)) * 0x9e3779b97f4a7c15;
    hash += mixed ^ mixed >> 29;
  }
  return hash;
}

// Whether weakening and one saturation turn the premise into the goal.
inline bool implies(const Constraint& premise, const Constraint& goal) {
  if (goal.degree <= 0) return true;
  for (const Term& term : goal.terms) scratch(term.literal) = term.weight;
  Integer degree = premise.degree;
  for (const Term& term : premise.terms) {
    const Integer& wanted = scratch(term.literal);
    if (term.weight > wanted && wanted < goal.degree) degree -= term.weight - wanted;
  }
  for (const Term& term : goal.terms) scratch(term.literal) = 0;
  return degree >= goal.degree;
}
