# Needs a secret: kubectl create secret generic certlat-token --from-file=token=FILE
apiVersion: apps/v1
kind: Deployment
metadata:
  name: certlatd
spec:
  selector:
    matchLabels:
      app: certlatd
  template:
    metadata:
      labels:
        app: certlatd
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9464"
    spec:
      terminationGracePeriodSeconds: 30  # 20 s for jobs to finish, 5 s to hand back checkpoints.
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: certlatd
          image: certlat:0.1.0  # Put the name that it has in your registry.
          args:
            - --listen=0.0.0.0:50051
            - --metrics-listen=0.0.0.0:9464
            - --token-file=/run/certlat/token
          ports:
            - name: grpc
              containerPort: 50051
            - name: metrics
              containerPort: 9464
          resources:  # certlatd reads the limits, and sets its threads and its memory by them.
            requests:
              cpu: "2"
              memory: 4Gi
            limits:
              cpu: "2"
              memory: 4Gi
          readinessProbe:
            grpc:
              port: 50051
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:  # Not by health, which says "not serving" during a drain.
            tcpSocket:
              port: 50051
            periodSeconds: 10
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: token
              mountPath: /run/certlat
              readOnly: true
      volumes:
        - name: token
          secret:
            secretName: certlat-token
