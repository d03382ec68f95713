// Restricts files, and signals, with Landlock. The numbers are the kernel's (linux/landlock.h),
// given here because a system's headers are often older than its kernel.
#pragma once
#include <sys/stat.h>

#include <cstdint>

#include "settings.h"

namespace landlock {

constexpr int CREATE_RULESET = 444, ADD_RULE = 445, RESTRICT_SELF = 446;
constexpr int ASK_VERSION = 1, PATH_BENEATH = 1;
constexpr uint64_t EXECUTE = 1, WRITE_FILE = 2, READ_FILE = 4, READ_DIR = 8, TRUNCATE = 1 << 14;
constexpr uint64_t READ = EXECUTE | READ_FILE | READ_DIR;
constexpr uint64_t FOR_FILES = EXECUTE | READ_FILE | WRITE_FILE | TRUNCATE;
constexpr uint64_t SOCKETS_AND_SIGNALS = 3;

// 0 if the kernel has none.
inline int version() {
    long found = syscall(CREATE_RULESET, nullptr, 0, ASK_VERSION);
    return found > 0 ? found : 0;
}

inline uint64_t all_rights(int version) {
    int count = version >= 5 ? 16 : version >= 3 ? 15 : version == 2 ? 14 : 13;
    return (uint64_t(1) << count) - 1;
}

inline void allow(int rules, const char* path, uint64_t rights) {
    int handle = open(path, O_PATH | O_CLOEXEC);
    struct stat found;
    if (handle < 0 || fstat(handle, &found)) return;
    struct __attribute__((packed)) {
        uint64_t rights;
        int32_t handle;
    } rule{S_ISDIR(found.st_mode) ? rights : rights & FOR_FILES, handle};
    require(!syscall(ADD_RULE, rules, PATH_BENEATH, &rule, 0), std::string("allow ") + path);
    close(handle);
}

inline void confine(const Settings& settings, int version) {
    uint64_t everything = all_rights(version);
    struct {
        uint64_t files, network, scopes;
    } governed{everything, 0, version >= 6 ? SOCKETS_AND_SIGNALS : 0};
    int rules = syscall(CREATE_RULESET, &governed, sizeof governed, 0);
    require(rules >= 0, "create Landlock rules");
    for (const char* path : settings.readable) allow(rules, path, READ);
    for (const char* device : DEVICES) allow(rules, device, READ_FILE);
    allow(rules, "/dev/null", everything);
    allow(rules, "/proc", READ);
    allow(rules, settings.folder, everything);
    if (settings.namespaces) allow(rules, "/dev/shm", everything);
    require(!syscall(RESTRICT_SELF, rules, 0), "apply Landlock rules");
    close(rules);
}

}  // namespace landlock
