#pragma once

#include "idisp/base/asset.hpp"
#include "idisp/os/descriptor.hpp"

#include <functional>
#include <memory>

/// The simulator's page in a browser.
namespace idisp::web {

struct Request {
    bool is_post = false;
    std::string path;
    std::string after;  ///< The query's parameter of that name.
    std::string secret; ///< The header Idisp-Secret.
    std::string body;
};

struct Response {
    unsigned status = 200;
    std::string type = "text/plain";
    std::string body = {};
};

/// An HTTP server for one page on this machine, in the caller's thread. Any web site that the user visits can have the
/// browser send it requests, so it refuses all whose Host is not this computer, or whose Origin is not that Host.
class HttpServer {
public:
    /// If it returns no value, the request is held back until `ask_again`.
    using Handler = std::function<std::optional<Response>(const Request&)>;

    /// With port 0, the system chooses a free one.
    HttpServer(std::uint16_t port, Handler handler);
    HttpServer(const HttpServer&) = delete;
    HttpServer& operator=(const HttpServer&) = delete;
    ~HttpServer();

    /// "http://127.0.0.1:8080/".
    [[nodiscard]] std::string address() const;
    /// `serve` has work when one of these handles is ready, or at the deadline.
    void watch(os::Waiter& waiter) const;
    [[nodiscard]] Time deadline() const;
    /// Never blocks.
    void serve();
    /// Has the next `serve` pass the requests that were held back to the handler again.
    void ask_again();

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// The files of src/simulator/web/page.
std::span<const Asset> assets();

} // namespace idisp::web
