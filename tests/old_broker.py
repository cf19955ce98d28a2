"""Usage: old_broker.py BROKER_PORT SECONDS

Stands in front of a broker on loopback as one that knows only MQTT 3.1.1, and takes that long to accept a client.
It prints its own port.
"""
import select
import socket
import sys
import time

broker_port, delay = int(sys.argv[1]), float(sys.argv[2])
server = socket.create_server(("127.0.0.1", 0))
print(server.getsockname()[1], flush=True)
while True:
    with server.accept()[0] as client:
        request = client.recv(4096)
        if b"MQTT\x04" not in request:
            client.sendall(bytes([0x20, 2, 0, 1]))  # unacceptable protocol version
            continue
        time.sleep(delay)
        with socket.create_connection(("127.0.0.1", broker_port)) as broker:
            broker.sendall(request)
            while True:
                sender = select.select([client, broker], [], [])[0][0]
                data = sender.recv(65536)
                if not data:
                    break
                (broker if sender is client else client).sendall(data)
