// A whole proof: the instance, the header, each step, the solutions and the conclusion.
#pragma once

#include <optional>

#include "rules.h"

class Proof {
 public:
  explicit Proof(std::string_view text) : reader(text, names), rules(reader, names, database) {}

  size_t line_number() const { return reader.line_number; }

  // Linear OPB with one statement to a line, the objective first. An equality takes two ids.
  void read_instance(std::string_view text) {
    Reader opb(text, names);
    while (opb.next_line()) {
      if (inputs.empty() && opb.accept("min:")) {
        objective = normalised({opb.terms(), 0});
        has_objective = true, in_objective = names.size();
      } else {
        Constraint stated{opb.terms(), 0};
        bool is_equality = opb.accept("=");
        if (!is_equality) opb.expect(">=");
        stated.degree = opb.integer();
        inputs.push_back(normalised(stated));
        if (is_equality) inputs.push_back(reversed(inputs.back(), 0));
      }
      opb.expect(";");
    }
    database.make_room(names.size());
    for (const Constraint& input : inputs) rules.add(input);
  }

  // Returns what the proof has shown, as VeriPB words it, or throws.
  std::string check() {
    read_header();
    for (next_line(); !reader.accept("output"); next_line()) {
      step(reader.take());
      reader.accept(";");
      if (!reader.peek().empty() && reader.peek()[0] != '*') reader.expected("the end of the line");
    }
    if (!reader.accept("NONE")) throw Unsupported{"an `output` other than NONE"};
    next_line();
    reader.expect("conclusion");
    std::string shown = conclusion();
    next_line();
    for (const char* word : {"end", "pseudo-Boolean", "proof"}) reader.expect(word);
    return shown;
  }

 private:
  Names names;
  Database database;
  Reader reader;
  Rules rules;
  std::vector<Constraint> inputs;
  Constraint objective;  // `cost >= 0`
  bool has_objective = false;
  size_t in_objective = 0;
  // The least cost of a logged solution, and of one that satisfies the instance. They differ
  // only if constraints of the instance have been deleted.
  std::optional<Integer> best_logged, best_real;

  void next_line() {
    if (!reader.next_line()) throw Invalid{"the proof ends before its conclusion is complete"};
  }

  void read_header() {
    reader.next_line();
    for (const char* word : {"pseudo-Boolean", "proof", "version"})
      if (!reader.accept(word)) throw Unsupported{"a format other than VeriPB"};
    if (reader.peek() != "2.0") throw Unsupported{"VeriPB version " + quoted(reader.peek())};
  }

  void step(std::string_view rule) {
    if (rule == "rup" || rule == "u") rules.reverse_unit_propagation();
    else if (rule == "pol" || rule == "p") rules.cutting_planes();
    else if (rule == "del") rules.deletion();
    else if (rule == "red") rules.redundance(objective, in_objective);
    else if (rule == "e" || rule == "ea") rules.comparison(true, rule == "ea");
    else if (rule == "i" || rule == "ia") rules.comparison(false, rule == "ia");
    else if (rule == "core") rules.ids();  // No rule that is checked here tells the two sets apart.
    else if (rule == "sol") log_solution();
    else if (rule == "soli") improve(log_solution());
    else if (rule == "f") count_inputs();
    else if (rule == "a") throw Invalid{"the rule `a` assumes a constraint without proving it"};
    else if (rule == "conclusion") throw Invalid{"a line `output NONE` must come first"};
    else throw Unsupported{"the rule " + quoted(rule)};
  }

  void count_inputs() {
    if (!reader.at_end() && reader.integer() != int64_t(inputs.size()))
      throw Invalid{"the instance has " + std::to_string(inputs.size()) + " constraints"};
    reader.accept("0");
  }

  // The rest of the line, as a constraint that makes all its literals true.
  Constraint assignment() {
    Constraint all;
    while (!reader.at_end()) all.terms.push_back({1, reader.literal()}), all.degree += 1;
    database.make_room(names.size());
    return normalised(std::move(all));
  }

  static bool holds(const Constraint& c, const Values& values) {
    return restricted(c, values).degree <= 0;
  }

  Integer cost_under(const Values& values) const {
    Constraint rest = restricted(objective, values);
    if (!rest.terms.empty()) throw Invalid{"the solution leaves a part of the objective open"};
    return -rest.degree;
  }

  bool note_if_real(const Values& values) {
    for (const Constraint& input : inputs)
      if (!holds(input, values)) return false;
    Integer cost = cost_under(values);
    if (!best_real || cost < *best_real) best_real = cost;
    return true;
  }

  Integer log_solution() {
    Constraint stated = assignment();
    Values values;
    if (database.refutes({&stated}, [&] { return values = database.values, false; }))
      throw Invalid{"the solution breaks a constraint"};
    for (Id id = 1; id <= database.last_id(); id++)
      if (database.find(id) && !holds(*database.find(id), values))
        throw Invalid{"the solution does not satisfy constraint " + std::to_string(id)};
    note_if_real(values);
    Integer cost = cost_under(values);
    if (!best_logged || cost < *best_logged) best_logged = cost;
    return cost;
  }

  Constraint costs_at_least(const Integer& cost) const {
    return {objective.terms, objective.degree + cost};
  }

  void improve(const Integer& cost) {
    if (!has_objective) throw Invalid{"`soli` needs an instance with an objective"};
    rules.add(negation(costs_at_least(cost)));
  }

  // A conclusion may bring its own solution, which need only satisfy the instance.
  void read_final_solution() {
    if (!reader.accept(":")) return;
    Constraint stated = assignment();
    Values values(2 * names.size());
    for (const Term& term : stated.terms)
      values[term.literal] = 1, values[negated(term.literal)] = -1;
    if (!note_if_real(values)) throw Invalid{"the solution does not satisfy the instance"};
  }

  // Whether the constraint that `: N` names, or else any, is a contradiction or implies `goal`.
  bool is_derived(const Constraint& goal) {
    auto gives = [](const Constraint& premise, const Constraint& goal) {
      return implies(premise, goal) || is_contradiction(premise);
    };
    if (reader.accept(":")) return gives(rules.constraint_of(reader.integer()), goal);
    Constraint opposite = negation(goal);
    return rules.any_gives(gives, goal) || database.refutes({&opposite});
  }

  std::optional<Integer> bound() {
    return reader.accept("INF") ? std::nullopt : std::optional(reader.integer());
  }

  std::string conclusion() {
    if (reader.accept("NONE")) return "NO CONCLUSION";
    if (reader.accept("BOUNDS")) return bounds();
    if (reader.accept("SAT")) {
      read_final_solution();
      if (!best_real) throw Invalid{"no solution of the instance has been given"};
      return "SATISFIABLE";
    }
    if (!reader.accept("UNSAT")) reader.expected("SAT, UNSAT, BOUNDS or NONE");
    if (has_objective) throw Invalid{"with an objective, UNSAT is written `BOUNDS INF INF`"};
    if (best_logged) throw Invalid{"a solution has been logged"};
    if (!is_derived({{}, 1})) throw Invalid{"no contradiction has been derived"};
    return "UNSATISFIABLE";
  }

  std::string bounds() {
    if (!has_objective) throw Invalid{"bounds need an instance with an objective"};
    std::optional<Integer> low = bound();
    if (best_logged && (!low || *low > *best_logged))
      throw Invalid{"a logged solution costs less than the lower bound"};
    if (!is_derived(low ? costs_at_least(*low) : Constraint{{}, 1}))
      throw Invalid{"the lower bound has not been derived"};
    std::optional<Integer> high = bound();
    read_final_solution();
    if (high && (!best_real || *high != *best_real))
      throw Invalid{"the upper bound is not the cost of the best solution given"};
    return "BOUNDS " + (low ? low->text() : "INF") + " <= obj <= " + (high ? high->text() : "INF");
  }
};
