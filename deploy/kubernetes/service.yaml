# Headless: the name has an address for each ready pod, and clients spread their jobs over them.
# One virtual address would send all of a client's jobs down one connection, to one pod.
apiVersion: v1
kind: Service
metadata:
  name: certlatd
spec:
  clusterIP: None
  selector:
    app: certlatd
  ports:
    - name: grpc
      port: 50051
      targetPort: grpc
      appProtocol: grpc
