// A plain DPLL solver with DRAT proofs: solver [--phase=0|1] INSTANCE [PROOF]
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "policy.h"

static int literals[100000], size, variables, phase = FIRST_PHASE;
static int chosen[1000];  // by variable: the literal that is true
static FILE *proof;

static bool falsifies_a_clause(int assigned) {
    bool open = false;
    for (int i = 0; i < size; i++) {
        int literal = literals[i], variable = abs(literal);
        if (literal) open |= variable > assigned || chosen[variable] == literal;
        else if (!open) return true;
        else open = false;
    }
    return false;
}

static bool search(int assigned) {
    if (!falsifies_a_clause(assigned)) {
        if (assigned == variables) return true;
        int next = assigned + 1;
        chosen[next] = phase ? next : -next;
        if (search(next)) return true;
        chosen[next] = -chosen[next];
        if (search(next)) return true;
    }
    if (proof) {
        for (int variable = assigned; variable; variable--) fprintf(proof, "%d ", -chosen[variable]);
        fputs("0\n", proof);
    }
    return false;
}

int main(int argc, char **argv) {
    if (argc > 1 && !strncmp(argv[1], "--phase=", 8)) phase = atoi(*++argv + 8), argc--;
    FILE *instance = argc > 1 ? fopen(argv[1], "r") : nullptr;
    if (!instance || fscanf(instance, "p cnf %d %*d", &variables) != 1 || variables > 999) return 1;
    while (size < 100000 && fscanf(instance, "%d", literals + size) == 1) size++;
    if (argc > 2) proof = fopen(argv[2], "w");
    if (!search(0)) return puts("s UNSATISFIABLE"), 20;
    printf("s SATISFIABLE\nv ");
    for (int variable = 1; variable <= variables; variable++) printf("%d ", chosen[variable]);
    return puts("0"), 10;
}
