// Finds, measures and ends the descendants of this process. As their subreaper it inherits the
// orphans, so a process cannot leave the tree by detaching itself.
#pragma once
#include <dirent.h>
#include <ftw.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/statvfs.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <algorithm>
#include <map>
#include <set>

#include "settings.h"

struct Process {
    pid_t id = 0, parent = 0;
    char state = 0;
    double cpu = 0, cpu_of_reaped = 0, resident = 0, threads = 0;
    unsigned long long birth = 0;  // tells apart processes that had the same id

    std::string read(const char* file) const {
        return read_text("/proc/" + std::to_string(id) + "/" + file);
    }

    // False if it is gone. Its name may hold anything, so fields count from the last bracket.
    bool refresh() {
        std::string stat = read("stat");
        size_t name_end = stat.rfind(')');
        double ticks[4], pages;
        if (name_end == stat.npos ||
            sscanf(&stat[name_end + 1],
                   " %c %d %*s %*s %*s %*s %*s %*s %*s %*s %*s %lf %lf %lf %lf %*s %*s %lf %*s"
                   " %llu %*s %lf",
                   &state, &parent, ticks, ticks + 1, ticks + 2, ticks + 3, &threads, &birth,
                   &pages) != 9)
            return false;
        cpu = (ticks[0] + ticks[1]) / sysconf(_SC_CLK_TCK);
        cpu_of_reaped = (ticks[2] + ticks[3]) / sysconf(_SC_CLK_TCK);
        resident = pages * sysconf(_SC_PAGESIZE);
        return true;
    }
};

inline double kilobytes_after(const char* label, const std::string& text) {
    size_t at = text.find(label);
    return at == text.npos ? 0 : 1024 * atof(&text[at + strlen(label)]);
}

class Tree {
public:
    double cpu = 0, memory = 0, tasks = 0;  // so far, at the peak, and at the last look
    bool active = false;                    // whether it wanted a core at the last look
    bool several = false;                   // whether it was seen to have several processes
    int status = 0;                         // of the first process, once `first_ended`
    bool first_ended = false;

    Tree(pid_t first, bool own_namespace) : first(first), own_namespace(own_namespace) {}

    void look() {
        auto members = find();
        double cpu_before = cpu, by_kernel = reaped_cpu;
        tasks = 0;
        active = false;
        std::map<Identity, double> seen;
        for (const Process& member : members) {
            Identity identity{member.id, member.birth};
            seen_cpu += member.cpu - last_cpu[identity];
            seen[identity] = member.cpu;
            by_kernel += member.cpu + member.cpu_of_reaped;
            tasks += member.threads;
            active |= member.state == 'R';
        }
        last_cpu.swap(seen);
        // The kernel forgets the children of a parent that ignores SIGCHLD; `seen_cpu` does not.
        cpu = std::max({cpu, by_kernel, seen_cpu});
        active |= cpu > cpu_before;
        several |= members.size() > 1;
        weigh(members);
    }

    // Collects the processes that have ended. False if none is left.
    bool reap() {
        for (;;) {
            int how;
            rusage used;
            pid_t ended = wait4(-1, &how, WNOHANG | __WALL, &used);
            if (ended <= 0) return ended == 0;
            if (WIFSTOPPED(how)) continue;  // it asked to be traced
            if (ended == first && !first_ended) status = how, first_ended = true;
            reaped_cpu += seconds(used.ru_utime) + seconds(used.ru_stime);
            cpu = std::max(cpu, reaped_cpu);
            memory = std::max(memory, 1024.0 * used.ru_maxrss);
        }
    }

    void send(int signal) {
        // From process 1 of a namespace, this reaches exactly the run, however fast it forks.
        if (own_namespace && getpid() == 1) kill(-1, signal);
        else
            for (const Process& member : find()) kill(member.id, signal);
    }

    void end() {
        while (reap()) {
            strangers.clear();
            send(SIGKILL);
            usleep(200);
        }
    }

private:
    using Identity = std::pair<pid_t, unsigned long long>;
    pid_t first;
    bool own_namespace;
    double reaped_cpu = 0, seen_cpu = 0;
    std::map<Identity, double> last_cpu;
    std::set<pid_t> strangers;  // not read again while they last, for a server has thousands

    static double seconds(timeval time) { return time.tv_sec + time.tv_usec * 1e-6; }

    // Parents are read before their children, so that none is counted both live and reaped.
    std::vector<Process> find() {
        std::multimap<pid_t, Process> children;
        std::set<pid_t> still_strangers;
        DIR* listing = opendir("/proc");
        require(listing, "list the processes");
        while (dirent* entry = readdir(listing)) {
            Process process{atoi(entry->d_name)};
            if (!process.id) continue;
            if (strangers.count(process.id)) still_strangers.insert(process.id);
            else if (!process.refresh()) continue;
            else if (process.id != getpid() && (!process.parent || strangers.count(process.parent)))
                still_strangers.insert(process.id);
            else children.emplace(process.parent, process);
        }
        closedir(listing);
        strangers.swap(still_strangers);

        std::vector<Process> members;
        std::vector<pid_t> parents{getpid()};
        for (size_t i = 0; i < parents.size(); i++) {
            auto [child, last] = children.equal_range(parents[i]);
            for (; child != last; ++child) {
                parents.push_back(child->second.id);
                if (child->second.refresh()) members.push_back(child->second);
            }
            children.erase(parents[i]);
        }
        return members;
    }

    // Pages that several processes share count once. That is slow to find out, so it is done
    // only when the plain sum would be a new peak.
    void weigh(const std::vector<Process>& members) {
        double files = shared_memory_files(), sum = files;
        for (const Process& member : members) sum += member.resident;
        if (sum <= memory) return;
        if (members.size() > 1 || files) {
            double unshared = 0, shared = 0;
            for (const Process& member : members) {
                constexpr int SAME_MEMORY = 1;  // as between vfork and exec
                if (!syscall(SYS_kcmp, member.id, member.parent, SAME_MEMORY, 0, 0)) continue;
                std::string pages = member.read("smaps_rollup");
                if (pages.empty()) unshared += kilobytes_after("VmRSS:", member.read("status"));
                double mapped = kilobytes_after("\nPss_Shmem:", pages);
                unshared += kilobytes_after("\nPss:", pages) - mapped;
                shared += mapped;
            }
            sum = unshared + std::max(shared, files);
        }
        memory = std::max(memory, sum);
    }

    double shared_memory_files() const {
        struct statvfs space;
        if (!own_namespace || statvfs("/dev/shm", &space)) return 0;
        return double(space.f_blocks - space.f_bfree) * space.f_frsize;
    }
};

// An empty file counts as a block, so that there cannot be endlessly many.
inline double folder_size(const char* folder) {
    static double total;
    total = 0;
    auto add = [](const char*, const struct stat* found, int kind, FTW*) {
        if (kind != FTW_NS) total += std::max<double>({4096, 512.0 * found->st_blocks});
        return 0;
    };
    nftw(folder, add, 32, FTW_PHYS);
    return total;
}
