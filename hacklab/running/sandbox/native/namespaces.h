// Gives a run a machine of its own: its own processes, loopback and shared memory, and a file
// system that holds only what it may read, mounted read-only, and its folder.
#pragma once
#include <net/if.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/syscall.h>

#include <cstdint>

#include "settings.h"

// While the new root is being filled, the machine's own file system is found here.
inline const std::string OLD_ROOT = "/.old-root";

// The next child becomes process 1 of the new namespaces.
inline void enter_namespaces() {
    std::string user = std::to_string(geteuid()), group = std::to_string(getegid());
    require(!unshare(CLONE_NEWUSER | CLONE_NEWPID), "create namespaces");
    require(write_text("/proc/self/setgroups", "deny") &&
                write_text("/proc/self/uid_map", user + " " + user + " 1") &&
                write_text("/proc/self/gid_map", group + " " + group + " 1"),
            "keep the user's identity in a namespace");
}

inline void start_loopback() {
    ifreq request{};
    strcpy(request.ifr_name, "lo");
    request.ifr_flags = IFF_UP;
    int handle = socket(AF_INET, SOCK_DGRAM, 0);
    require(!ioctl(handle, SIOCSIFFLAGS, &request), "start a private loopback");
    close(handle);
}

inline void make_parents(const std::string& path) {
    for (size_t end = 0; (end = path.find('/', end + 1)) != path.npos;)
        mkdir(path.substr(0, end).c_str(), 0755);
}

inline void make_link(const char* target, const char* link) {
    make_parents(link);
    require(!symlink(target, link) || errno == EEXIST, std::string("link ") + link);
}

inline void make_read_only(const std::string& path, bool with_mounts_below) {
    constexpr int MOUNT_SETATTR = 442, RECURSIVE = 0x8000, READ_ONLY = 1;
    uint64_t change[4] = {READ_ONLY};
    int flags = with_mounts_below ? RECURSIVE : 0;
    if (!syscall(MOUNT_SETATTR, AT_FDCWD, path.c_str(), flags, change, sizeof change)) return;
    // Before Linux 5.12. A remount must repeat the flags that it is not allowed to lift.
    struct statvfs mounted;
    require(!statvfs(path.c_str(), &mounted), "inspect " + path);
    auto kept = mounted.f_flag & (MS_NOSUID | MS_NODEV | MS_NOEXEC);
    auto remount = MS_REMOUNT | MS_BIND | MS_RDONLY | kept;
    require(!mount(nullptr, path.c_str(), nullptr, remount, nullptr), "protect " + path);
}

inline void bring_in(const std::string& path, bool writable) {
    std::string source = OLD_ROOT + path;
    struct stat found;
    if (stat(source.c_str(), &found)) return;
    make_parents(path);
    if (S_ISDIR(found.st_mode)) mkdir(path.c_str(), 0755);
    else mknod(path.c_str(), S_IFREG | 0644, 0);
    require(!mount(source.c_str(), path.c_str(), nullptr, MS_BIND | MS_REC, nullptr),
            "mount " + path);
    if (!writable) make_read_only(path, true);
}

inline void mount_fresh(const char* type, const char* path, int flags, const std::string& options) {
    make_parents(std::string(path) + "/");
    require(!mount(type, path, type, MS_NOSUID | MS_NODEV | flags, options.c_str()),
            std::string("mount ") + path);
}

inline void build_root(const Settings& settings) {
    require(!mount(nullptr, "/", nullptr, MS_REC | MS_PRIVATE, nullptr), "detach the mounts");
    mount_fresh("tmpfs", settings.folder, 0, "mode=755");  // any folder would do as a start
    std::string parked = settings.folder + OLD_ROOT;
    require(!mkdir(parked.c_str(), 0755) &&
                !syscall(SYS_pivot_root, settings.folder, parked.c_str()) && !chdir("/"),
            "change the root");
    // A little over the memory limit, so that filling it reads as a memout and not as a crash.
    mount_fresh("tmpfs", "/dev/shm", 0, "size=" + std::to_string(int64_t(settings.memory * 1.1)));
    for (const char* path : settings.turns) make_parents(std::string(path) + "/");
    for (const char* path : settings.readable) bring_in(path, false);
    for (const char* device : DEVICES) bring_in(device, false);
    bring_in(settings.folder, true);
    mount_fresh("proc", "/proc", MS_RDONLY | MS_NOEXEC, "");
    for (size_t i = 0; i < settings.links.size(); i++)
        make_link(settings.link_targets[i], settings.links[i]);
    make_link("/proc/self/fd", "/dev/fd");
    make_link("fd/0", "/dev/stdin");
    make_link("fd/1", "/dev/stdout");
    make_link("fd/2", "/dev/stderr");
    require(!umount2(OLD_ROOT.c_str(), MNT_DETACH) && !rmdir(OLD_ROOT.c_str()),
            "drop the old root");
    make_read_only("/", false);
}

// For the keeper alone: the guard must go on seeing the machine's own /proc.
inline void isolate(const Settings& settings) {
    require(!unshare(CLONE_NEWNS | CLONE_NEWNET | CLONE_NEWIPC), "create namespaces");
    start_loopback();
    build_root(settings);
}
