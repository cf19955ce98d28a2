#include "idisp/run/mqtt/connection.hpp"

#include "idisp/base/format.hpp"
#include "idisp/base/words.hpp"
#include "idisp/os/shared_library.hpp"
#include "idisp/os/tcp.hpp"
#include "idisp/panel/value.hpp"

#include <mosquitto.h>

namespace idisp::mqtt {
namespace {

constexpr int keep_alive_seconds = 10;
constexpr Duration time_to_accept = 10s;
constexpr int at_most_once = 0;

// Codes of MQTT 3.1.1
constexpr int wrong_credentials = 4;
constexpr int not_authorised = 5;
constexpr int subscription_refused = 0x80;

struct Mosquitto {
    os::SharedLibrary library{"libmosquitto", "1", "--mqtt"};
    IDISP_FUNCTION_OF(library, mosquitto_lib_init);
    IDISP_FUNCTION_OF(library, mosquitto_new);
    IDISP_FUNCTION_OF(library, mosquitto_destroy);
    IDISP_FUNCTION_OF(library, mosquitto_connect_callback_set);
    IDISP_FUNCTION_OF(library, mosquitto_log_callback_set);
    IDISP_FUNCTION_OF(library, mosquitto_message_callback_set);
    IDISP_FUNCTION_OF(library, mosquitto_subscribe_callback_set);
    IDISP_FUNCTION_OF(library, mosquitto_username_pw_set);
    IDISP_FUNCTION_OF(library, mosquitto_tls_set);
    IDISP_FUNCTION_OF(library, mosquitto_int_option);
    IDISP_FUNCTION_OF(library, mosquitto_connect);
    IDISP_FUNCTION_OF(library, mosquitto_disconnect);
    IDISP_FUNCTION_OF(library, mosquitto_connack_string);
    IDISP_FUNCTION_OF(library, mosquitto_strerror);
    IDISP_FUNCTION_OF(library, mosquitto_socket);
    IDISP_FUNCTION_OF(library, mosquitto_loop);
    IDISP_FUNCTION_OF(library, mosquitto_loop_read);
    IDISP_FUNCTION_OF(library, mosquitto_loop_write);
    IDISP_FUNCTION_OF(library, mosquitto_loop_misc);
    IDISP_FUNCTION_OF(library, mosquitto_want_write);
    IDISP_FUNCTION_OF(library, mosquitto_subscribe);
    IDISP_FUNCTION_OF(library, mosquitto_unsubscribe);
    IDISP_FUNCTION_OF(library, mosquitto_publish);

    Mosquitto() { mosquitto_lib_init(); }
};

const Mosquitto& lib() {
    static const Mosquitto loaded;
    return loaded;
}

Connection& connection_in(void* user_data) {
    return *static_cast<Connection*>(user_data);
}

Error refusal(const Access& access, int answer) {
    if (answer != wrong_credentials && answer != not_authorised)
        return {Status::port, format_text("{} says: {}", access.name(), lib().mosquitto_connack_string(answer))};
    if (access.user.empty())
        return bad_input(access.name() + " refuses clients without a user name",
                         "name one, as in mqtt://USER@HOST, and put the password in IDISP_MQTT_PASSWORD");
    return bad_input(format_text("{} refuses the user name or the password of {}", access.name(), access.user),
                     "check the name, and IDISP_MQTT_PASSWORD or the file of --mqtt-password-file");
}

} // namespace

void load_library() {
    lib();
}

/// The functions that `serve` calls cannot start TLS, so `mosquitto_loop` is used until the broker has answered.
Connection::Connection(const Access& access, const std::atomic<bool>& is_cancelled)
    : name_(access.name()), client_(lib().mosquitto_new(nullptr, true, this), lib().mosquitto_destroy) {
    if (!client_)
        throw Error(Status::port, format_text("cannot connect to {}: {}", name_, os::last_error()));
    set_callbacks();
    set_credentials(access);
    check(lib().mosquitto_connect(client_.get(), access.host.c_str(), access.port, keep_alive_seconds));
    os::make_prompt(handle());
    const Time deadline = os::now() + time_to_accept;
    while (!answer_) {
        constexpr int milliseconds = 50;
        const int result = lib().mosquitto_loop(client_.get(), milliseconds, 1);
        if (answer_.value_or(0) != 0)
            throw refusal(access, answer_.value_or(0));
        check(result);
        if (is_cancelled || os::now() > deadline)
            throw Error(Status::port, name_ + " does not answer");
    }
}

Connection::~Connection() {
    lib().mosquitto_disconnect(client_.get());
}

void Connection::set_callbacks() {
    lib().mosquitto_connect_callback_set(client_.get(),
                                         [](mosquitto*, void* self, int code) { connection_in(self).answer_ = code; });
    lib().mosquitto_log_callback_set(client_.get(), [](mosquitto*, void* self, int level, const char* text) {
        if (level == MOSQ_LOG_ERR)
            connection_in(self).logged_errors_ += text;
    });
    lib().mosquitto_subscribe_callback_set(
        client_.get(), [](mosquitto*, void* self, int request, int count, const int* codes) {
            Connection& connection = connection_in(self);
            if (count > 0 && *codes >= subscription_refused)
                connection.inbox_.refused.push_back(connection.subscribing_[request]);
            connection.subscribing_.erase(request);
        });
    lib().mosquitto_message_callback_set(client_.get(), [](mosquitto*, void* self, const mosquitto_message* message) {
        const std::string_view payload(static_cast<const char*>(message->payload),
                                       static_cast<std::size_t>(message->payloadlen));
        Inbox& inbox = connection_in(self).inbox_;
        if (payload.size() > panel::longest_line)
            inbox.too_large.emplace_back(message->topic);
        else
            inbox.messages.push_back({.topic = message->topic, .payload = std::string(payload)});
    });
}

void Connection::set_credentials(const Access& access) {
    if (!access.user.empty()) {
        const char* password = access.password ? access.password->c_str() : nullptr;
        check(lib().mosquitto_username_pw_set(client_.get(), access.user.c_str(), password));
    }
    if (access.authority)
        check(lib().mosquitto_tls_set(client_.get(), access.authority->c_str(), nullptr, nullptr, nullptr, nullptr));
    else if (access.uses_tls)
        check(lib().mosquitto_int_option(client_.get(), MOSQ_OPT_TLS_USE_OS_CERTS, 1));
}

/// Throws unless `result` is a success. The library has one code for all that can go wrong with TLS, so we look in its
/// log to see whether the certificate was wrong.
void Connection::check(int result) const {
    if (result == MOSQ_ERR_SUCCESS)
        return;
    if (result == MOSQ_ERR_KEEPALIVE) // some versions of the library have no text for this code
        throw Error(Status::port, name_ + " does not answer");
    std::string cause = lower_case(lib().mosquitto_strerror(result));
    if (cause.ends_with('.'))
        cause.pop_back();
    if (contains(logged_errors_, "host name verification"))
        throw bad_input(format_text("the certificate of {} is for another host", name_),
                        "call the broker by the name that is in its certificate");
    if (contains(logged_errors_, "certificate verify failed"))
        throw bad_input(format_text("the certificate of {} cannot be trusted", name_),
                        "give the certificate of its authority with --mqtt-ca, and check this computer's clock");
    throw Error(Status::port, format_text("no connection to {}: {}", name_, cause));
}

os::Handle Connection::handle() const {
    return static_cast<os::Handle>(lib().mosquitto_socket(client_.get()));
}

void Connection::subscribe(const std::string& filter) {
    int request = 0;
    lib().mosquitto_subscribe(client_.get(), &request, filter.c_str(), at_most_once);
    subscribing_[request] = filter;
}

void Connection::unsubscribe(const std::string& filter) {
    lib().mosquitto_unsubscribe(client_.get(), nullptr, filter.c_str());
}

void Connection::publish(const panel::Publication& publication) {
    const std::string& payload = publication.payload;
    lib().mosquitto_publish(client_.get(), nullptr, publication.topic.c_str(), count_of(payload), payload.data(),
                            at_most_once, false);
}

Connection::Inbox Connection::serve(bool may_read) {
    check(lib().mosquitto_loop_misc(client_.get()));
    if (lib().mosquitto_want_write(client_.get()))
        check(lib().mosquitto_loop_write(client_.get(), 1));
    if (handle() == os::Handle::none)
        check(MOSQ_ERR_CONN_LOST);
    if (may_read && os::wait_for(handle(), os::Interest::readable, {}))
        check(lib().mosquitto_loop_read(client_.get(), 1));
    return std::exchange(inbox_, {});
}

void Connection::watch(os::Waiter& waiter, bool may_read, Time now) const {
    if (may_read)
        waiter.watch(handle());
    if (lib().mosquitto_want_write(client_.get()))
        waiter.watch(handle(), os::Interest::writable);
    waiter.wake_at(now + 1s); // the library sends its pings only when it is called
}

} // namespace idisp::mqtt
