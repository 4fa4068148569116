// Signs and verifies files. It takes the same commands and files as ../c/sign_file.c.
#include <cerrno>
#include <iostream>
#include <string>
#include <system_error>
#include <vector>

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <wave.hpp>

namespace {

// A signature made for this purpose is good for no other.
constexpr const char *context = "file";

[[noreturn]] void fail(const std::string &path, int code) {
    throw std::system_error(code, std::generic_category(), path);
}

// The mapping lasts until the program ends.
wave::bytes_view map(const std::string &path) {
    struct stat info;
    int fd = open(path.c_str(), O_RDONLY);
    if (fd < 0 || fstat(fd, &info)) fail(path, errno);
    if (!S_ISREG(info.st_mode)) throw std::runtime_error(path + ": not a regular file");
    auto size = static_cast<std::size_t>(info.st_size);
    void *bytes = size ? mmap(nullptr, size, PROT_READ, MAP_PRIVATE, fd, 0) : nullptr;
    if (bytes == MAP_FAILED) fail(path, errno);
    close(fd);
    return {bytes, size};
}

// A new file, which is removed again unless it is kept. It never overwrites another.
class new_file {
public:
    new_file(std::string path, mode_t mode)
        : path_(std::move(path)), fd_(open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL, mode)) {
        if (fd_ < 0) fail(path_, errno);
    }
    new_file(const new_file &) = delete;
    ~new_file() {
        close(fd_);
        if (!kept_) unlink(path_.c_str());
    }

    void keep(wave::bytes_view bytes) {
        for (const std::uint8_t *next = bytes.begin(); next < bytes.end();) {
            ssize_t written = write(fd_, next, static_cast<std::size_t>(bytes.end() - next));
            if (written < 0) fail(path_, errno);
            next += written;
        }
        if (fsync(fd_)) fail(path_, errno);
        kept_ = true;
    }

private:
    std::string path_;
    int fd_;
    bool kept_ = false;
};

int run(const std::vector<std::string> &args) {
    const wave::parameter_set set("wave822fdh");
    if (args.size() == 3 && args[0] == "keygen") {
        auto [secret, pub] = wave::generate(set);
        new_file secret_file(args[1], 0600), public_file(args[2], 0644);
        secret_file.keep(secret.bytes());
        public_file.keep(pub.bytes());
    } else if (args.size() == 4 && args[0] == "sign") {
        auto signature = wave::secret_key(set, map(args[1])).sign(map(args[2]), context);
        new_file(args[3], 0644).keep(signature);
    } else if (args.size() == 4 && args[0] == "verify") {
        if (!wave::public_key(set, map(args[1])).verify(map(args[3]), map(args[2]), context))
            throw std::runtime_error(args[2] + ": the signature does not verify");
        std::cout << args[2] << ": good signature\n";
    } else {
        std::cerr << "usage: sign_file keygen SECRET PUBLIC | sign SECRET FILE SIGNATURE | verify PUBLIC "
                     "FILE SIGNATURE\n";
        return 2;
    }
    return 0;
}

} // namespace

int main(int argc, char **argv) {
    try {
        return run({argv + 1, argv + argc});
    } catch (const std::exception &failure) {
        std::cerr << failure.what() << '\n';
        return 1;
    }
}
