// Closes the system calls that reach past the other restrictions.
#pragma once
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>

#include <cstddef>
#include <cstdint>

#include "settings.h"

namespace seccomp {

#if defined(__x86_64__)
constexpr uint32_t NATIVE = AUDIT_ARCH_X86_64;
#elif defined(__aarch64__)
constexpr uint32_t NATIVE = AUDIT_ARCH_AARCH64;
#else
constexpr uint32_t NATIVE = 0;
#endif

constexpr uint32_t ALLOW = SECCOMP_RET_ALLOW, REFUSE = SECCOMP_RET_ERRNO | EPERM;
constexpr uint32_t PRETEND = SECCOMP_RET_ERRNO;  // does nothing and reports success
constexpr uint32_t NO_SUCH_CALL = ~0u, FIRST_X32_CALL = 0x40000000;

struct Rule {
    uint32_t call, call_on_i386;  // old competition entries are 32-bit programs
    uint32_t action;
    std::vector<uint32_t> unless = {};  // values of the first argument that are let through
};

inline std::vector<Rule> rules(bool private_network) {
    std::vector<uint32_t> families;
    if (private_network) families = {AF_UNIX, AF_INET, AF_INET6, AF_NETLINK};
    return {
        // A filter cannot read the mask. Refusing would stop solvers that pin their threads.
        {SYS_sched_setaffinity, 241, PRETEND},
        {SYS_socket, 359, REFUSE, families},
        {NO_SUCH_CALL, 102 /* socketcall */, private_network ? ALLOW : REFUSE},
        {425 /* io_uring_setup */, 425, REFUSE},
        {SYS_keyctl, 288, REFUSE},
        {SYS_add_key, 286, REFUSE},
        {SYS_request_key, 287, REFUSE},
        // These may name the caller only, or they could starve the supervisor or another run.
        {SYS_prlimit64, 340, REFUSE, {0}},
        {SYS_sched_setscheduler, 156, REFUSE, {0}},
        {SYS_sched_setattr, 351, REFUSE, {0}},
        {SYS_setpriority, 97, PRETEND},
        {SYS_ioprio_set, 289, PRETEND},
    };
}

using Program = std::vector<sock_filter>;

inline sock_filter load(uint32_t offset) { return {BPF_LD | BPF_W | BPF_ABS, 0, 0, offset}; }
inline sock_filter answer(uint32_t action) { return {BPF_RET | BPF_K, 0, 0, action}; }

// Adds `body`, which must end in an answer, to be run if the loaded word passes the test.
inline void when(Program& program, uint16_t test, uint32_t value, const Program& body) {
    program.push_back({uint16_t(BPF_JMP | test | BPF_K), 0, uint8_t(body.size()), value});
    program.insert(program.end(), body.begin(), body.end());
}

inline Program for_architecture(bool private_network, uint32_t Rule::*number) {
    Program program{load(offsetof(seccomp_data, nr))};
    when(program, BPF_JGE, FIRST_X32_CALL, {answer(REFUSE)});
    for (const Rule& rule : rules(private_network)) {
        Program body{load(offsetof(seccomp_data, args))};
        for (uint32_t value : rule.unless) when(body, BPF_JEQ, value, {answer(ALLOW)});
        body.push_back(answer(rule.action));
        when(program, BPF_JEQ, rule.*number, body);
    }
    program.push_back(answer(ALLOW));
    return program;
}

// False if the kernel or the processor is not supported.
inline bool confine(bool private_network) {
    Program program{load(offsetof(seccomp_data, arch))};
    when(program, BPF_JEQ, NATIVE, for_architecture(private_network, &Rule::call));
    when(program, BPF_JEQ, AUDIT_ARCH_I386, for_architecture(private_network, &Rule::call_on_i386));
    program.push_back(answer(REFUSE));
    sock_fprog filter{uint16_t(program.size()), program.data()};
    // Without this flag, kernels before 5.16 slow the solver down with speculation barriers.
    constexpr int SPEC_ALLOW = 4;
    return NATIVE && !syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, SPEC_ALLOW, &filter);
}

}  // namespace seccomp
