#include "idisp/simulator/web/http.hpp"

#include "idisp/base/error.hpp"
#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/shared_library.hpp"
#include "idisp/os/tcp.hpp"

#include <microhttpd.h>

namespace idisp::web {
namespace {

constexpr std::size_t largest_body = 4096;
constexpr std::size_t memory_per_connection = 32768; // which limits a request's address and headers
constexpr unsigned most_connections = 200;
constexpr unsigned idle_seconds = 60;
/// A request that is held back gets an empty answer after this long.
constexpr Duration longest_hold = 20s;
/// The library does not notice when a connection that is held back closes, so closed tabs would use up
/// `most_connections`. While more than `few_held` are held back, we look for closed ones ourselves.
constexpr std::size_t few_held = 8;
constexpr Duration time_between_looks = 100ms;

/// Any port number is accepted, because a forwarded port can have another number than ours.
bool names_this_computer(std::string_view host) {
    const std::size_t before_number = host.find_last_not_of("0123456789");
    if (before_number != std::string_view::npos && host[before_number] == ':')
        host = host.substr(0, before_number);
    return host == "127.0.0.1" || host == "localhost" || host == "[::1]";
}

} // namespace

struct Microhttpd {
    os::SharedLibrary library{"libmicrohttpd", "12", "the simulator's web page"};
    IDISP_FUNCTION_OF(library, MHD_add_connection);
    IDISP_FUNCTION_OF(library, MHD_add_response_header);
    IDISP_FUNCTION_OF(library, MHD_create_response_from_buffer);
    IDISP_FUNCTION_OF(library, MHD_destroy_response);
    IDISP_FUNCTION_OF(library, MHD_get_connection_info);
    IDISP_FUNCTION_OF(library, MHD_get_daemon_info);
    IDISP_FUNCTION_OF(library, MHD_get_fdset2);
    IDISP_FUNCTION_OF(library, MHD_get_timeout);
    IDISP_FUNCTION_OF(library, MHD_lookup_connection_value);
    IDISP_FUNCTION_OF(library, MHD_queue_response);
    IDISP_FUNCTION_OF(library, MHD_resume_connection);
    IDISP_FUNCTION_OF(library, MHD_run);
    IDISP_FUNCTION_OF(library, MHD_start_daemon);
    IDISP_FUNCTION_OF(library, MHD_stop_daemon);
    IDISP_FUNCTION_OF(library, MHD_suspend_connection);
};

/// What we keep of a request between the library's calls.
struct Exchange {
    Request request;
    Time started = os::now();
};

struct HttpServer::State {
    Microhttpd api;
    Handler handler;
    os::TcpListener listener;
    MHD_Daemon* daemon = nullptr;
    std::vector<MHD_Connection*> held;
    Time release_at = never;

    [[nodiscard]] bool has_room() const {
        return api.MHD_get_daemon_info(daemon, MHD_DAEMON_INFO_CURRENT_CONNECTIONS)->num_connections < most_connections;
    }

    /// We accept connections ourselves, so that one for which there is no room waits. The library would close it.
    void admit() const {
        while (has_room()) {
            os::Descriptor connection = os::accept_tcp(listener);
            if (!connection)
                return;
            const sockaddr unknown{};
            api.MHD_add_connection(daemon, connection.release(), &unknown, sizeof unknown);
        }
    }

    std::string value(MHD_Connection* connection, MHD_ValueKind kind, const char* name) const {
        const char* text = api.MHD_lookup_connection_value(connection, kind, name);
        return text != nullptr ? text : "";
    }

    /// The response that refuses a request, if it is to be refused. This is decided before its body is read.
    std::optional<Response> refusal(MHD_Connection* connection, std::string_view method, std::string_view path) const {
        const auto header = [&](const char* name) { return lower_case(value(connection, MHD_HEADER_KIND, name)); };
        const std::string host = header("Host");
        const bool own_origin = header("Origin").empty() || header("Origin") == "http://" + host;
        // A browser sends no Origin for another site's <img>, but it does say where that comes from.
        const bool embedded_elsewhere = header("Sec-Fetch-Site").ends_with("-site") && path != "/";
        if (!names_this_computer(host) || !own_origin || embedded_elsewhere)
            return Response{403, "text/plain", "only the simulator's own page may ask this\n"};
        if (method != "GET" && method != "POST")
            return Response{405, "text/plain", "only GET and POST are served\n"};
        if (!header("Transfer-Encoding").empty() ||
            to_integer(header("Content-Length")).value_or(0) > std::int64_t{largest_body})
            return Response{413, "text/plain",
                            format_text("a request needs a Content-Length of at most {}\n", largest_body)};
        return std::nullopt;
    }

    MHD_Result respond(MHD_Connection* connection, Response response) const {
        MHD_Response* reply =
            api.MHD_create_response_from_buffer(response.body.size(), response.body.data(), MHD_RESPMEM_MUST_COPY);
        if (response.type.starts_with("text/"))
            response.type += "; charset=utf-8";
        api.MHD_add_response_header(reply, "Content-Type", response.type.c_str());
        api.MHD_add_response_header(reply, "Cache-Control", "no-store");
        api.MHD_add_response_header(reply, "X-Content-Type-Options", "nosniff");
        api.MHD_add_response_header(reply, "Content-Security-Policy",
                                    "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'");
        const MHD_Result result = api.MHD_queue_response(connection, response.status, reply);
        api.MHD_destroy_response(reply);
        return result;
    }

    /// A browser sends nothing while it waits for an answer, so there is something to read only if it has gone.
    [[nodiscard]] bool is_abandoned(MHD_Connection* connection) const {
        const auto socket = api.MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
        return os::wait_for(static_cast<os::Handle>(socket), os::Interest::readable, os::now());
    }

    void release_abandoned() {
        const auto gone = std::partition(held.begin(), held.end(), [&](auto* one) { return !is_abandoned(one); });
        std::for_each(gone, held.end(), api.MHD_resume_connection);
        held.erase(gone, held.end());
    }

    MHD_Result answer(MHD_Connection* connection, const Exchange& exchange) {
        if (auto response = handler(exchange.request))
            return respond(connection, std::move(*response));
        if (os::now() >= exchange.started + longest_hold || is_abandoned(connection))
            return respond(connection, {204});
        api.MHD_suspend_connection(connection);
        held.push_back(connection);
        release_at = std::min(release_at, exchange.started + longest_hold);
        return MHD_YES;
    }

    /// Called once for the headers, once for each piece of the body, and then for the answer.
    static MHD_Result on_request(void* self, MHD_Connection* connection, const char* path, const char* method,
                                 const char* /*version*/, const char* data, std::size_t* size, void** slot) {
        State& state = *static_cast<State*>(self);
        try {
            if (*slot == nullptr) {
                if (auto refusal = state.refusal(connection, method, path))
                    return state.respond(connection, std::move(*refusal));
                *slot = new Exchange{{.is_post = std::string_view(method) == "POST",
                                      .path = path,
                                      .after = state.value(connection, MHD_GET_ARGUMENT_KIND, "after"),
                                      .secret = state.value(connection, MHD_HEADER_KIND, "Idisp-Secret"),
                                      .body = {}}};
                return MHD_YES;
            }
            Exchange& exchange = *static_cast<Exchange*>(*slot);
            if (*size == 0)
                return state.answer(connection, exchange);
            exchange.request.body.append(data, *size);
            *size = 0; // tells the library that we have taken all of it
            return exchange.request.body.size() <= largest_body ? MHD_YES : MHD_NO;
        } catch (const std::exception& failure) { // which must not pass through the library
            return state.respond(connection, {400, "text/plain", failure.what()});
        }
    }

    static void on_end(void* /*self*/, MHD_Connection* /*connection*/, void** slot,
                       MHD_RequestTerminationCode /*why*/) {
        delete static_cast<Exchange*>(std::exchange(*slot, nullptr));
    }
};

HttpServer::HttpServer(std::uint16_t port, Handler handler) : state_(std::make_unique<State>()) {
    state_->listener = os::listen_on_loopback(port);
    state_->handler = std::move(handler);
    state_->daemon = state_->api.MHD_start_daemon(
        MHD_USE_NO_LISTEN_SOCKET | MHD_ALLOW_SUSPEND_RESUME, 0, nullptr, nullptr, State::on_request, state_.get(),
        MHD_OPTION_NOTIFY_COMPLETED, State::on_end, nullptr, MHD_OPTION_CONNECTION_MEMORY_LIMIT, memory_per_connection,
        MHD_OPTION_CONNECTION_TIMEOUT, idle_seconds, MHD_OPTION_END);
    if (state_->daemon == nullptr)
        throw bad_input("the web server cannot start: " + os::last_error(),
                        "close other programs, or raise `ulimit -n`");
}

HttpServer::~HttpServer() {
    ask_again(); // the library cannot stop while it holds any
    state_->api.MHD_stop_daemon(state_->daemon);
}

std::string HttpServer::address() const {
    return format_text("http://127.0.0.1:{}/", state_->listener.port);
}

void HttpServer::watch(os::Waiter& waiter) const {
    if (state_->has_room())
        waiter.watch(state_->listener.socket.handle());
    fd_set readers{};
    fd_set writers{};
    fd_set failures{};
    MHD_socket last = -1;
    state_->api.MHD_get_fdset2(state_->daemon, &readers, &writers, &failures, &last, FD_SETSIZE);
    for (MHD_socket socket = 0; socket <= last; ++socket) {
        if (FD_ISSET(socket, &readers))
            waiter.watch(static_cast<os::Handle>(socket));
        if (FD_ISSET(socket, &writers))
            waiter.watch(static_cast<os::Handle>(socket), os::Interest::writable);
    }
}

Time HttpServer::deadline() const {
    MHD_UNSIGNED_LONG_LONG milliseconds = 0;
    const bool has_timeout = state_->api.MHD_get_timeout(state_->daemon, &milliseconds) == MHD_YES;
    Time deadline = state_->release_at;
    if (has_timeout)
        deadline = std::min(deadline, os::now() + 1ms * static_cast<std::int64_t>(milliseconds));
    if (state_->held.size() > few_held)
        deadline = std::min(deadline, os::now() + time_between_looks);
    return deadline;
}

void HttpServer::serve() {
    if (os::now() >= state_->release_at)
        ask_again();
    if (state_->held.size() > few_held)
        state_->release_abandoned();
    state_->admit();
    state_->api.MHD_run(state_->daemon);
}

void HttpServer::ask_again() {
    for (MHD_Connection* connection : std::exchange(state_->held, {}))
        state_->api.MHD_resume_connection(connection);
    state_->release_at = never;
}

} // namespace idisp::web
